import type { Component } from '../component.ts';
import { TextInput } from './text-input.ts';

export const TextArea: Component = {
  ...TextInput,
  tag: 'textarea',
  css: `${TextInput.css} resize: none; field-sizing: content;`,
};
