import { useState } from 'react';

type TextKey<Values> = {
  [Key in keyof Values]: string extends Values[Key] ? Key : never;
}[keyof Values];

export interface FormState<Values> {
  values: Values;
  set(changes: Partial<Values>): void;
  /** Spread on an `Input` or a `Textarea`. */
  bind(key: TextKey<Values>): {
    value: string;
    onChange(event: { target: { value: string } }): void;
  };
}

export function formOver<Values>(values: Values, store: (next: Values) => void): FormState<Values> {
  return {
    values,
    set: (changes) => store({ ...values, ...changes }),
    bind: (key) => ({
      value: values[key] as string,
      onChange: (event) => store({ ...values, [key]: event.target.value }),
    }),
  };
}

export function useForm<Values extends object>(initial: Values): FormState<Values> {
  const [values, setValues] = useState(initial);
  return formOver(values, setValues);
}
