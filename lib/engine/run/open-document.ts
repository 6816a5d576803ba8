import { checkShape } from '@/lib/engine/document/check-shape';
import { createScope, type Document } from '@/lib/engine/document/document-scope';
import { type Finding, FindingsError } from '@/lib/engine/document/findings';
import type { GivenParameters } from '@/lib/engine/document/parameters';
import { type InstanceCount, type Plan, planInstances } from '@/lib/engine/document/plan';
import { DOCUMENT_SCHEMA } from '@/lib/engine/document/schema';
import { describeFindings, type Source } from '@/lib/engine/document/source';
import { at } from '@/lib/engine/expressions/evaluate-data';
import { type Scope, untilSettled } from '@/lib/engine/expressions/scope';
import { requireSecurityContext } from '@/lib/engine/host/security-context';
import { DSC_VERSION } from '@/lib/engine/host/settings';
import { loadValidator } from '@/lib/engine/schema/validator';
import { type Value, valueAt } from '@/lib/engine/values/value';
import { hostAccess } from './host-access';
import type { Run } from './types';

/** A fault that stops a whole document. Its message says where. */
export class DocumentError extends Error {
  constructor(
    message: string,
    /** Whether the fault is in the parameters or variables, which dsc tells apart. */
    readonly isInInputs: boolean,
  ) {
    super(message);
  }
}

export interface DocumentRequest {
  source: Source;
  parameters: GivenParameters;
  assetDirectory?: string;
  isNested: boolean;
}

export interface OpenDocument {
  document: Document;
  scope: Scope;
  plan: Plan;
}

async function checkDirectives(document: Document, run: Run): Promise<void> {
  const { directives = {}, metadata = {}, resources } = document;
  const legacyContext = valueAt(metadata, ['Microsoft.DSC', 'securityContext']);
  if (typeof legacyContext === 'string') {
    run.log('warn', 'securityContext under metadata is deprecated. Move it to directives.');
    at(['metadata'], () => requireSecurityContext(legacyContext, 'The document'));
  }
  at(['directives', 'securityContext'], () =>
    requireSecurityContext(directives.securityContext, 'The document'),
  );
  if (resources.some(({ copy }) => copy)) run.log('warn', 'DSC has deprecated copy loops.');

  const { version } = directives;
  if (version === undefined) return;
  const { meetsRequirement } = await import('@/lib/engine/document/versions');
  at(['directives', 'version'], () => {
    if (meetsRequirement(DSC_VERSION, version)) return;
    throw new Error(`The document needs DSC ${version}, and this engine follows ${DSC_VERSION}.`);
  });
}

/** Validates a document, works out its parameters and variables, and orders its instances. */
export async function openDocument(
  { source, parameters, assetDirectory, isNested }: DocumentRequest,
  count: InstanceCount,
  run: Run,
): Promise<OpenDocument> {
  const { limits } = run;
  let isInInputs = false;
  try {
    const validate = await loadValidator('document', DOCUMENT_SCHEMA);
    const document = checkShape(source.value, validate, { limits, isNested });
    await checkDirectives(document, run);

    const host = hostAccess(run, assetDirectory);
    const onParameter = (value: Value) => run.redactor.learn(value);
    const countBefore = count.total;
    return await untilSettled(() => {
      const findings: Finding[] = [];
      const scope = createScope(document, { host, limits, parameters, onParameter }, findings);
      isInInputs = findings.length > 0;
      count.total = countBefore;
      const plan = isInInputs ? undefined : planInstances(document, scope, count, findings);
      if (!plan || findings.length > 0) throw new FindingsError(findings);
      return { document, scope, plan };
    });
  } catch (error) {
    if (!(error instanceof FindingsError)) throw error;
    throw new DocumentError(
      run.redactor.scrub(describeFindings(source, error.findings)),
      isInInputs,
    );
  }
}
