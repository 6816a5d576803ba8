import type { AnyAuthMethod, Client, KeyboardInteractiveCallback, Prompt } from 'ssh2';
import { messageOf } from '@/lib/engine/text/errors';
import { HostError } from '@/lib/ssh/errors';
import { hostText } from '@/lib/ssh/host-text';
import { explainRefusal, inspectCertificate } from '@/lib/ssh/keys/certificate';
import { loadPrivateKey } from '@/lib/ssh/keys/private-key';
import { describePublicKey } from '@/lib/ssh/keys/wire';
import type { Credential, Login } from '@/lib/ssh/types';
import { sendSignedRequests } from './signed-request';

/** How to sign in with one credential. */
interface Plan {
  /** The server's names for the methods that this credential can serve. */
  serves: string[];
  attempts: AnyAuthMethod[];
  refusal: string;
}

type Refuse = (message: string) => void;

const PASSWORD_PROMPT =
  /passw|passphrase|kennwort|mot de passe|contraseña|senha|пароль|密码|パスワード/i;
const OTHER_SECRET = /one.time|\b(otp|token|code|new)\b/i;
const EXPIRED = 'The password has expired. Change it on the host, then store the new one.';

function keyPlan(client: Client, username: string, given: Credential & { kind: 'key' }): Plan {
  const key = loadPrivateKey(given.privateKey, given.passphrase);
  const { fingerprint } = describePublicKey(key.parsed.getPublicSSH());
  const certificate = given.certificate && inspectCertificate(given.certificate, fingerprint);
  sendSignedRequests(client, key, certificate ? certificate.blob : undefined);
  return {
    serves: ['publickey'],
    attempts: [{ type: 'publickey', username, key: key.parsed }],
    refusal: certificate
      ? `The host refused the certificate for ${username}. ${explainRefusal(certificate, username)}`
      : `The host refused the key ${fingerprint} for ${username}. Check the user name, and that the public key is in that user's ~/.ssh/authorized_keys.`,
  };
}

function passwordPlan(client: Client, username: string, password: string, refuse: Refuse): Plan {
  let answered = false;

  function answer(prompts: Prompt[], finish: KeyboardInteractiveCallback): void {
    const question = prompts.map(({ prompt }) => prompt).join(' ');
    // A prompt may name the account, and the account may be called anything.
    const words = question.replace(/\S+@\S+/, '');
    const wantsPassword = PASSWORD_PROMPT.test(words) && !OTHER_SECRET.test(words);
    if (wantsPassword && prompts.length === 1 && !prompts[0]?.echo && !answered) {
      answered = true;
      finish([password]);
    } else if (answered && /\b(current|old|new)\b/i.test(words)) {
      refuse(EXPIRED);
    } else {
      const asks = answered ? 'then asks' : 'asks';
      refuse(`The host ${asks} "${hostText(question)}", and Mooring can only give one password.`);
    }
  }

  client.on('change password', () => refuse(EXPIRED));
  return {
    serves: ['password', 'keyboard-interactive'],
    attempts: [
      { type: 'password', username, password },
      {
        type: 'keyboard-interactive',
        username,
        prompt: (_name, _instructions, _language, prompts, finish) => answer(prompts, finish),
      },
    ],
    refusal:
      `The host refused the password for ${username}.` +
      (username === 'root' ? ' Most hosts accept only keys for root (PermitRootLogin).' : ''),
  };
}

function agentPlan(username: string): Plan {
  const agent = process.env.SSH_AUTH_SOCK;
  if (!agent) {
    throw new Error('There is no ssh-agent: SSH_AUTH_SOCK is not set where the worker runs.');
  }
  return {
    serves: ['publickey'],
    attempts: [{ type: 'agent', username, agent }],
    refusal: `The host accepted none of the ssh-agent's keys for ${username}. "ssh-add -l" lists them.`,
  };
}

function makePlan(client: Client, { user, credential }: Login, refuse: Refuse): Plan {
  if (credential.kind === 'key') return keyPlan(client, user, credential);
  if (credential.kind === 'agent') return agentPlan(user);
  return passwordPlan(client, user, credential.password, refuse);
}

/**
 * Returns the function that ssh2 asks for each next attempt. When none is left, it reports why
 * through `fail` and returns nothing.
 */
export function signInAttempts(client: Client, login: Login, fail: (error: HostError) => void) {
  const refuse: Refuse = (message) => fail(new HostError('authentication', message));
  let plan: Plan | undefined;

  /** `offered` is null until the server has answered a first attempt. */
  function next(offered: string[] | null, partlyAccepted: boolean | null): AnyAuthMethod {
    const { attempts, serves, refusal } = (plan ??= makePlan(client, login, refuse));
    const wanted = hostText(offered?.join(', ') ?? '');
    if (partlyAccepted) {
      throw new Error(`The host accepted the credential, but also wants a second one: ${wanted}.`);
    }
    const attempt = attempts.shift();
    if (attempt && (!offered || offered.includes(attempt.type))) return attempt;
    if (offered && !offered.some((method) => serves.includes(method))) {
      const kind = login.credential.kind === 'password' ? 'passwords' : 'keys';
      throw new Error(`The host does not accept ${kind} for ${login.user}. It offers: ${wanted}.`);
    }
    throw new Error(refusal);
  }

  return (offered: string[] | null, partlyAccepted: boolean | null): AnyAuthMethod | undefined => {
    try {
      return next(offered, partlyAccepted);
    } catch (error) {
      refuse(messageOf(error));
      return undefined;
    }
  };
}
