import type { Role } from '@/components/account/roles';
import { Field, Select } from '@/components/ui/field';

export const ROLE_CHOICES = [
  { value: 'viewer', label: 'Viewer', hint: 'Sees everything, and changes nothing.' },
  { value: 'operator', label: 'Operator', hint: 'Also checks and fixes hosts.' },
  { value: 'admin', label: 'Admin', hint: 'Also changes hosts, configurations and settings.' },
] as const;

interface RoleFieldProps {
  value: Role;
  onChange: (role: Role) => void;
  highest?: Role;
}

export function RoleField({ value, onChange, highest = 'admin' }: RoleFieldProps) {
  const choices = ROLE_CHOICES.slice(
    0,
    ROLE_CHOICES.findIndex((role) => role.value === highest) + 1,
  );
  return (
    <Field label="Role" hint={choices.find((role) => role.value === value)?.hint}>
      <Select options={choices} value={value} onChange={onChange} />
    </Field>
  );
}
