import * as monaco from 'monaco-editor';
import { configureMonacoYaml, type JSONSchema } from 'monaco-yaml';
import type { JsonObject } from '@/lib/engine/json/values';
import { editorSchema } from './editor-schema';

export { monaco };

globalThis.MonacoEnvironment = {
  getWorker: (_id, label) =>
    label === 'yaml'
      ? new Worker(new URL('./yaml.worker.ts', import.meta.url))
      : new Worker(new URL('./editor.worker.ts', import.meta.url)),
};

// Monaco takes no CSS variables, so these repeat a few colours of globals.css.
const PALETTES = {
  light: {
    base: 'vs',
    surface: '#ffffff',
    line: '#f7f8fa',
    muted: '#5a6272',
    key: '#2b4fc9',
    text: '#161a22',
    literal: '#935400',
  },
  dark: {
    base: 'vs-dark',
    surface: '#13161b',
    line: '#191d24',
    muted: '#9aa3b3',
    key: '#8fa9ff',
    text: '#e7eaf0',
    literal: '#f2b44f',
  },
} as const;

for (const [name, palette] of Object.entries(PALETTES)) {
  monaco.editor.defineTheme(`mooring-${name}`, {
    base: palette.base,
    inherit: true,
    rules: [
      { token: 'type', foreground: palette.key },
      { token: 'string.yaml', foreground: palette.text },
      { token: 'number', foreground: palette.literal },
      { token: 'keyword', foreground: palette.literal },
      { token: 'comment', foreground: palette.muted, fontStyle: 'italic' },
    ],
    colors: {
      'editor.background': palette.surface,
      'editor.lineHighlightBackground': palette.line,
      'editor.lineHighlightBorder': palette.line,
      'editorLineNumber.foreground': palette.muted,
      'editorLineNumber.dimmedForeground': palette.muted,
      'editorLineNumber.activeForeground': palette.text,
    },
  });
}

// The server's validation is the one that counts, and knows about expressions.
const yaml = configureMonacoYaml(monaco, { validate: false, hoverSchemaSource: false });
let currentSchema: JsonObject | undefined;

/** Gives every editor completion and hover help from this schema. */
export function setSchema(schema: JsonObject) {
  if (schema === currentSchema) return;
  currentSchema = schema;
  void yaml.update({
    schemas: [
      {
        uri: 'file:///schema.json',
        fileMatch: ['**/*.yaml'],
        schema: editorSchema(schema) as JSONSchema,
      },
    ],
  });
}

let documents = 0;

export function createEditor(element: HTMLElement, text: string) {
  const uri = monaco.Uri.parse(`file:///document-${++documents}.yaml`);
  const editor = monaco.editor.create(element, {
    model: monaco.editor.createModel(text, 'yaml', uri),
    ariaLabel: 'Document',
    automaticLayout: true,
    fixedOverflowWidgets: true,
    fontFamily: getComputedStyle(element).fontFamily,
    fontSize: 13,
    lineHeight: 21,
    lineNumbersMinChars: 4,
    padding: { top: 10, bottom: 10 },
    tabSize: 2,
    links: false,
    colorDecorators: false,
    minimap: { enabled: false },
    stickyScroll: { enabled: false },
    overviewRulerBorder: false,
    occurrencesHighlight: 'off',
    bracketPairColorization: { enabled: false },
    scrollBeyondLastLine: false,
    scrollbar: {
      alwaysConsumeMouseWheel: false,
      verticalScrollbarSize: 10,
      horizontalScrollbarSize: 10,
    },
    // In YAML nearly everything is a string, where Monaco would otherwise not suggest.
    quickSuggestions: { other: true, strings: true, comments: false },
    wordBasedSuggestions: 'off',
    hideCursorInOverviewRuler: true,
  });
  // Tab indents, so there must be another way to leave by keyboard.
  editor.addAction({
    id: 'leave',
    label: 'Leave the Editor',
    keybindings: [monaco.KeyCode.Escape],
    keybindingContext:
      '!suggestWidgetVisible && !findWidgetVisible && !inSnippetMode && !editorHasMultipleSelections',
    run: () => element.parentElement?.querySelector<HTMLElement>('[data-editor-exit]')?.focus(),
  });
  return editor;
}
