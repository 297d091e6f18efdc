import type { Component } from '../component.ts';
import { Button } from './button.ts';
import { FlowItem, Grid, GridItem, WaterFlow } from './grids.ts';
import { Image } from './image.ts';
import { Blank, Column, Divider, Flex, RelativeContainer, Row, Stack } from './layout.ts';
import { List, ListItem, ListItemGroup, Scroll } from './lists.ts';
import { NavDestination, Navigation } from './navigation.ts';
import { DatePicker, Select } from './pickers.ts';
import { LoadingProgress, Progress } from './progress.ts';
import { Circle, Line, Rect } from './shapes.ts';
import { Slider } from './slider.ts';
import { Swiper } from './swiper.ts';
import { TabContent, Tabs } from './tabs.ts';
import { Span, Text } from './text.ts';
import { Search, TextArea, TextInput } from './text-inputs.ts';
import { Checkbox, Radio, Toggle } from './toggles.ts';

/** Every built-in component. The compiler learns of them from here. */
export const components: Record<string, Component> = {
  ...{ Column, Row, Flex, Stack, RelativeContainer, Blank, Divider },
  ...{ Scroll, List, ListItem, ListItemGroup, Grid, GridItem, WaterFlow, FlowItem },
  ...{ Text, Span, Image, Progress, LoadingProgress, Circle, Rect, Line },
  ...{ Button, TextInput, TextArea, Search, Toggle, Checkbox, Radio, Slider, DatePicker, Select },
  ...{ Navigation, NavDestination, Tabs, TabContent, Swiper },
};
