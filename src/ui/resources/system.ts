/** Stand-ins for the most used `sys.color.*` and `sys.float.*` resources. Colours have their alpha first. */

const COLORS: [names: RegExp, light: string, dark: string][] = [
  [/^(white|(font|icon)_on_primary|(text_)?primary_contrary|foreground_contrary)$/, '#FFFFFF', '#FFFFFF'],
  [/^(font|icon)_on_(secondary|tertiary|fourth)$/, '#99FFFFFF', '#99FFFFFF'],
  [/^black$/, '#000000', '#000000'],
  [/^((font|icon|text)_)?primary$|^foreground$/, '#E5000000', '#E5FFFFFF'],
  [/^((font|icon|text)_)?secondary$|^text_hint$/, '#99000000', '#99FFFFFF'],
  [/^((font|icon|text)_)?tertiary$/, '#66000000', '#66FFFFFF'],
  [/^((font|icon|text)_)?fourth$|^(comp_divider|list_separator)$/, '#33000000', '#33FFFFFF'],
  [/^comp_emphasize_(secondary|tertiary)$/, '#330A59F7', '#33317AF7'],
  [/brand|emphasize|activated|hyperlink|focus/, '#0A59F7', '#317AF7'],
  [/^(warning|handup|badge_red)$/, '#E84026', '#D94838'],
  [/^alert$/, '#ED6F21', '#DB6B42'],
  [/^(confirm|connected)$/, '#64BB5C', '#5BA854'],
  [/^background(_primary)?$/, '#FFFFFF', '#000000'],
  [/^(background_secondary|sub_background|comp_background_gray|panel_bg)$/, '#F1F3F5', '#191A1C'],
  [/^background_(tertiary|fourth)$/, '#E5E5EA', '#2E3033'],
  [/^comp_background_(primary|list_card)$|(card|dialog)_bg$/, '#FFFFFF', '#202224'],
  [/^(comp_background_secondary|component_normal|click_effect|interactive_(pressed|click))$/, '#19000000', '#26FFFFFF'],
  [/^(comp_background_tertiary|button_normal|text_field(_sub)?_bg|(interactive_)?hover)$/, '#0C000000', '#19FFFFFF'],
  [/^mask_/, '#33000000', '#66000000'],
  [/transparent$/, '#00000000', '#00000000'],
];

const FONT_SIZES: Record<string, number[]> = {
  headline: [96, 72, 60, 48, 38, 30, 24, 20, 18],
  sub_title: [18, 16, 14],
  body: [16, 14, 12],
  button: [16, 14, 12],
};
/** Large, medium and small. */
const TYPE_SCALE: Record<string, number[]> = {
  Display: [56, 48, 38],
  Title: [30, 24, 20],
  Subtitle: [18, 16, 14],
  Body: [16, 14, 12],
  Caption: [12, 10, 8],
};
const FLOATS: [names: RegExp, value: string][] = [
  [/^text_size_(caption|over_line)/, '12fp'],
  [/^corner_radius_none$/, '0vp'],
  [/^corner_radius_default_xs$/, '4vp'],
  [/^corner_radius_default_s$|^elements_margin_\w+_m$/, '8vp'],
  [/^corner_radius_default_m$|^(card_margin|default_padding)_/, '12vp'],
  [/^corner_radius_|^elements_margin_\w+_l$/, '16vp'],
  [/^max_padding_/, '24vp'],
  [/^alpha_(content_)?primary$/, '0.9'],
  [/^alpha_(content_)?secondary$/, '0.6'],
  [/^alpha_((content_)?tertiary|disabled?)$/, '0.4'],
];

/** `key` is a whole name, such as `sys.color.brand`. A server has a folder of icons, and a site lists those that it ships. */
export function systemValue(key: string, isDark: boolean, iconFolder: unknown): string | undefined {
  if (iconFolder && /^sys\.(media|symbol)\./.test(key)) return `${iconFolder}${key}.svg`;
  const [, type, name] = /^sys\.(color|float)\.(?:ohos_id_(?:color_)?)?(.+)$/.exec(key) ?? [];
  if (type === 'color') return COLORS.find(([names]) => names.test(name))?.[isDark ? 2 : 1];
  return type && systemFloat(name);
}

function systemFloat(name: string): string | undefined {
  const [, level] = /^(?:padding|corner_radius)_level(\d+)$/.exec(name) ?? [];
  if (level) return `${2 * Number(level)}vp`;
  const [, style, rank] = /^text_size_(\D+)(\d)$/.exec(name) ?? [];
  const [, role, letter] = /^([A-Z][a-z]+)_([LMS])$/.exec(name) ?? [];
  const size = FONT_SIZES[style]?.[Number(rank) - 1] ?? TYPE_SCALE[role]?.['LMS'.indexOf(letter)];
  return size ? `${size}fp` : FLOATS.find(([names]) => names.test(name))?.[1];
}
