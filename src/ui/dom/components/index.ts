import type { Component } from '../component.ts';
import { Button } from './button.ts';
import { Blank, Column, Divider, Flex, RelativeContainer, Row, Stack } from './layout.ts';
import { NavDestination, Navigation } from './navigation.ts';
import { Span, Text } from './text.ts';

/** Every built-in component. The compiler learns of them from here. */
export const components: Record<string, Component> = {
  ...{ Column, Row, Flex, Stack, RelativeContainer, Blank, Divider },
  ...{ Text, Span, Button },
  ...{ Navigation, NavDestination },
};
