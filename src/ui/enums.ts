/** ArkUI's global enums. They are plain objects, so that a build keeps only those that it uses. */

// Colour and drawing
export const Color = {
  White: '#ffffffff',
  Black: '#ff000000',
  Blue: '#ff0000ff',
  Brown: '#ffa52a2a',
  Gray: '#ff808080',
  Green: '#ff008000',
  Grey: '#ff808080',
  Orange: '#ffffa500',
  Pink: '#ffffc0cb',
  Red: '#ffff0000',
  Yellow: '#ffffff00',
  Transparent: '#00000000',
} as const;
export const BorderStyle = { Solid: 0, Dashed: 1, Dotted: 2 } as const;
export const LineCapStyle = { Butt: 0, Round: 1, Square: 2 } as const;
export const GradientDirection = {
  Left: 0,
  Top: 1,
  Right: 2,
  Bottom: 3,
  LeftTop: 4,
  LeftBottom: 5,
  RightTop: 6,
  RightBottom: 7,
  None: 8,
} as const;
export const ShadowStyle = {
  OUTER_DEFAULT_XS: 0,
  OUTER_DEFAULT_SM: 1,
  OUTER_DEFAULT_MD: 2,
  OUTER_DEFAULT_LG: 3,
  OUTER_FLOATING_SM: 4,
  OUTER_FLOATING_MD: 5,
} as const;
export const ShadowType = { COLOR: 0, BLUR: 1 } as const;
export const BlurStyle = {
  NONE: 0,
  Thin: 1,
  Regular: 2,
  Thick: 3,
  BACKGROUND_THIN: 4,
  BACKGROUND_REGULAR: 5,
  BACKGROUND_THICK: 6,
  BACKGROUND_ULTRA_THICK: 7,
  COMPONENT_ULTRA_THIN: 8,
  COMPONENT_THIN: 9,
  COMPONENT_REGULAR: 10,
  COMPONENT_THICK: 11,
  COMPONENT_ULTRA_THICK: 12,
} as const;
export const Visibility = { Visible: 0, Hidden: 1, None: 2 } as const;
export const ImageFit = { Fill: 0, Contain: 1, Cover: 2, Auto: 3, None: 5, ScaleDown: 6 } as const;
export const ImageRepeat = { NoRepeat: 0, X: 1, Y: 2, XY: 3 } as const;
export const ImageSize = { Contain: 0, Cover: 1, Auto: 2, FILL: 3 } as const;
export const ImageRenderMode = { Original: 0, Template: 1 } as const;
export const ImageInterpolation = { None: 0, Low: 1, Medium: 2, High: 3 } as const;

// Layout
export const Alignment = {
  TopStart: 0,
  Top: 1,
  TopEnd: 2,
  Start: 3,
  Center: 4,
  End: 5,
  BottomStart: 6,
  Bottom: 7,
  BottomEnd: 8,
} as const;
export const HorizontalAlign = { Start: 1, Center: 2, End: 3 } as const;
export const VerticalAlign = { Top: 1, Center: 2, Bottom: 3 } as const;
export const FlexAlign = { Start: 1, Center: 2, End: 3, SpaceBetween: 6, SpaceAround: 7, SpaceEvenly: 8 } as const;
export const ItemAlign = { Auto: 0, Start: 1, Center: 2, End: 3, Stretch: 4, Baseline: 5 } as const;
export const FlexDirection = { Row: 0, Column: 1, RowReverse: 2, ColumnReverse: 3 } as const;
export const FlexWrap = { NoWrap: 0, Wrap: 1, WrapReverse: 2 } as const;
export const Direction = { Ltr: 'Ltr', Rtl: 'Rtl', Auto: 'Auto' } as const;
export const Axis = { Vertical: 0, Horizontal: 1 } as const;
export const SafeAreaType = { SYSTEM: 0, CUTOUT: 1, KEYBOARD: 2 } as const;
export const SafeAreaEdge = { TOP: 0, BOTTOM: 1, START: 2, END: 3 } as const;

// Text
export const FontWeight = {
  Lighter: 'lighter',
  Normal: 'normal',
  Regular: 'regular',
  Medium: 'medium',
  Bold: 'bold',
  Bolder: 'bolder',
} as const;
export const FontStyle = { Normal: 0, Italic: 1 } as const;
export const TextAlign = { Start: 0, Center: 1, End: 2, JUSTIFY: 3 } as const;
export const TextOverflow = { None: 0, Clip: 1, Ellipsis: 2, MARQUEE: 3 } as const;
export const TextDecorationType = { None: 0, Underline: 1, Overline: 2, LineThrough: 3 } as const;
export const TextDecorationStyle = { SOLID: 0, DOUBLE: 1, DOTTED: 2, DASHED: 3, WAVY: 4 } as const;
export const TextCase = { Normal: 0, LowerCase: 1, UpperCase: 2 } as const;
export const WordBreak = { NORMAL: 0, BREAK_ALL: 1, BREAK_WORD: 2 } as const;
export const CopyOptions = { None: 0, InApp: 1, LocalDevice: 2, CROSS_DEVICE: 3 } as const;
export const TextHeightAdaptivePolicy = {
  MAX_LINES_FIRST: 0,
  MIN_FONT_SIZE_FIRST: 1,
  LAYOUT_CONSTRAINT_FIRST: 2,
} as const;

// Controls
export const ButtonType = { Normal: 0, Capsule: 1, Circle: 2, ROUNDED_RECTANGLE: 8 } as const;
export const ButtonStyleMode = { NORMAL: 0, EMPHASIZED: 1, TEXTUAL: 2 } as const;
export const ButtonRole = { NORMAL: 0, ERROR: 1 } as const;
export const ControlSize = { SMALL: 'small', NORMAL: 'normal' } as const;
export const ToggleType = { Checkbox: 0, Switch: 1, Button: 2 } as const;
export const CheckBoxShape = { CIRCLE: 0, ROUNDED_SQUARE: 1 } as const;
export const SliderStyle = { OutSet: 0, InSet: 1, NONE: 2 } as const;
export const SliderChangeMode = { Begin: 0, Moving: 1, End: 2, Click: 3 } as const;
export const ProgressType = { Linear: 0, Ring: 1, Eclipse: 2, ScaleRing: 3, Capsule: 4 } as const;
export const InputType = {
  Normal: 0,
  Number: 2,
  PhoneNumber: 3,
  Email: 5,
  Password: 7,
  NUMBER_PASSWORD: 8,
  USER_NAME: 10,
  NEW_PASSWORD: 11,
  NUMBER_DECIMAL: 12,
  URL: 13,
} as const;
export const EnterKeyType = { Go: 2, Search: 3, Send: 4, Next: 5, Done: 6, PREVIOUS: 7, NEW_LINE: 8 } as const;
export const TextInputStyle = { Default: 'Default', Inline: 'Inline' } as const;
export const CancelButtonStyle = { CONSTANT: 'CONSTANT', INVISIBLE: 'INVISIBLE', INPUT: 'INPUT' } as const;
export const Placement = {
  Left: 0,
  Right: 1,
  Top: 2,
  Bottom: 3,
  TopLeft: 4,
  TopRight: 5,
  BottomLeft: 6,
  BottomRight: 7,
  LeftTop: 8,
  LeftBottom: 9,
  RightTop: 10,
  RightBottom: 11,
} as const;

// Scrolling
export const BarState = { Off: 0, Auto: 1, On: 2 } as const;
export const Edge = { Top: 0, Center: 1, Bottom: 2, Baseline: 3, Start: 4, Middle: 5, End: 6 } as const;
export const EdgeEffect = { Spring: 0, Fade: 1, None: 2 } as const;
export const ScrollDirection = { Vertical: 0, Horizontal: 1, Free: 2, None: 3 } as const;
export const ScrollState = { Idle: 0, Scroll: 1, Fling: 2 } as const;
export const ScrollAlign = { START: 0, CENTER: 1, END: 2, AUTO: 3 } as const;
export const NestedScrollMode = { SELF_ONLY: 0, SELF_FIRST: 1, PARENT_FIRST: 2, PARALLEL: 3 } as const;
export const ListItemAlign = { Start: 0, Center: 1, End: 2 } as const;
export const StickyStyle = { None: 0, Header: 1, Footer: 2, BOTH: 3 } as const;
export const DataOperationType = {
  ADD: 'add',
  DELETE: 'delete',
  EXCHANGE: 'exchange',
  MOVE: 'move',
  CHANGE: 'change',
  RELOAD: 'reload',
} as const;
export const GridDirection = { Row: 0, Column: 1, RowReverse: 2, ColumnReverse: 3 } as const;

// Navigation
export const NavigationMode = { Stack: 0, Split: 1, Auto: 2 } as const;
export const NavigationTitleMode = { Free: 0, Full: 1, Mini: 2 } as const;
export const NavDestinationMode = { STANDARD: 0, DIALOG: 1 } as const;
export const NavBarPosition = { Start: 0, End: 1 } as const;
export const BarPosition = { Start: 0, End: 1 } as const;
export const BarMode = { Fixed: 'Fixed', Scrollable: 'Scrollable' } as const;

// Input
export const TouchType = { Down: 0, Up: 1, Move: 2, Cancel: 3 } as const;
export const KeyType = { Down: 0, Up: 1 } as const;
export const SourceType = { Unknown: 0, Mouse: 1, TouchScreen: 2, Keyboard: 4 } as const;
export const HitTestMode = { Default: 0, Block: 1, Transparent: 2, None: 3 } as const;
export const HoverEffect = { None: 0, Scale: 2, Highlight: 3, Auto: 4 } as const;

// Animation
export const Curve = {
  Linear: 'linear',
  Ease: 'ease',
  EaseIn: 'ease-in',
  EaseOut: 'ease-out',
  EaseInOut: 'ease-in-out',
  FastOutSlowIn: 'fast-out-slow-in',
  LinearOutSlowIn: 'linear-out-slow-in',
  FastOutLinearIn: 'fast-out-linear-in',
  ExtremeDeceleration: 'extreme-deceleration',
  Sharp: 'sharp',
  Rhythm: 'rhythm',
  Smooth: 'smooth',
  Friction: 'friction',
} as const;
export const PlayMode = {
  Normal: 'normal',
  Reverse: 'reverse',
  Alternate: 'alternate',
  AlternateReverse: 'alternate-reverse',
} as const;
export const FillMode = { None: 0, Forwards: 1, Backwards: 2, Both: 3 } as const;
export const FinishCallbackType = { REMOVED: 0, LOGICALLY: 1 } as const;
export const TransitionType = { All: 'All', Insert: 'Insert', Delete: 'Delete' } as const;
export const TransitionEdge = { TOP: 0, BOTTOM: 1, START: 2, END: 3 } as const;
export const SharedTransitionEffectType = { Static: 0, Exchange: 1 } as const;
