/** The built-in components that have work to do in the worker too, under their names in ArkUI. */

export { ContentSlot } from './builder-nodes/content-slot.ts';
export { NodeContainer } from './builder-nodes/node-container.ts';
export { Canvas } from './canvas/canvas.ts';
export {
  Control as CalendarPicker,
  Control as Checkbox,
  Control as CheckboxGroup,
  Control as DatePicker,
  Control as Radio,
  Control as Rating,
  Control as Select,
  Control as SideBarContainer,
  Control as Slider,
  Control as Toggle,
} from './forms/control.ts';
export { TextField as Search, TextField as TextArea, TextField as TextInput } from './forms/text-field.ts';
export { Refresh } from './lists/contents.ts';
export { Image, Image as ImageSpan } from './media/image.ts';
export { Video } from './media/video.ts';
export { NavDestination } from './navigation/destination.ts';
export { Navigation } from './navigation/navigation.ts';
export { Navigator } from './navigation/navigator.ts';
export { TextPicker } from './pickers/text-picker.ts';
export { TimePicker } from './pickers/time-picker.ts';
export { Web } from './web/web.ts';
