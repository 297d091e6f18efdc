/** Which of Phosphor's icons stands in for a system icon. The package's build extracts just those that this can give. */

/** Each entry is one of Phosphor's names, and then the system's. Phosphor's own name, with underscores, counts too. */
const ENTRIES = `
  airplane flight; airplay airplayaudio; alarm; aperture camera_aperture; app-window app_icon; archive archivebox;
  arrow-bend-up-left arrowshape_turn_up_left; arrow-bend-up-right arrowshape_turn_up_right; arrow-clockwise refresh;
  arrow-counter-clockwise arrow_counterclockwise restore rotate_left reset; arrow-down; arrow-down-left;
  arrow-down-right; arrow-left; arrow-right; arrow-up; arrow-up-left; arrow-up-right; arrow-fat-up arrowshape_up;
  arrow-fat-left arrowshape_left; arrow-fat-right arrowshape_right; arrow-line-up arrow_up_to_line arrowshape_up_to_line;
  arrow-line-down arrow_down_to_line arrowshape_down_to_line; arrow-line-left arrow_left_to_line;
  arrow-line-right arrow_right_to_line; arrow-square-out arrow_right_up_and_square; arrow-u-up-left undo;
  arrow-u-up-right redo; arrows-clockwise arrow_2_circlepath arrow_triangle_2_circlepath; arrows-down-up sort;
  arrows-in-simple arrow_down_right_and_arrow_up_left; arrows-out-simple arrow_up_left_and_arrow_down_right;
  arrows-left-right arrow_left_arrow_right swap; arrows-out-cardinal move; at; backspace delete_left; bag; balloon;
  barbell dumbbell; barcode barcode_viewfinder; basket; basketball; battery-full battery; bed bed_double; bell ring;
  bicycle figure_ride; bluetooth device_bluetooth; book text_book_closed notepad; book-open book_pages;
  bookmark-simple bookmark; books books_vertical bookshelf; briefcase case; broom clean; buildings company; bus; cake;
  calculator; calendar; camera; camera-rotate switch_camera arrow_triangle_2_circlepath_camera; car; cat;
  caret-left chevron_left back public_arrow_left compnent_titlebar_back arrowtriangle_left;
  caret-right chevron_right public_arrow_right chevron_right_titlebar arrowtriangle_right;
  caret-up chevron_up public_arrow_up arrowtriangle_up; caret-down chevron_down public_arrow_down arrowtriangle_down;
  caret-double-left chevron_left_2; caret-double-right chevron_right_2; caret-double-up chevron_up_2;
  caret-double-down chevron_down_2; chart-bar histogram; chart-pie data_proportion; chat message bubble;
  chat-dots ellipsis_message ellipsis_bubble; chat-text line_message; chats message_on_message;
  check checkmark ok checkmark_titlebar; check-circle ok_filled; checks select_all; circle; circle-dashed;
  circle-half contrast circle_lefthalf_inset circle_righthalf_inset; circle-notch loading;
  clipboard paste; clipboard-text text_clipboard; clock;
  clock-counter-clockwise arrow_counterclockwise_clock clock_arrow_2_circlepath; cloud icloud;
  cloud-arrow-down cloud_and_arrow_down; cloud-arrow-up cloud_and_arrow_up arrow_up_icloud; cloud-moon;
  cloud-rain light_rain moderate_rain heavy_rain showers; cloud-snow; cloud-sun cloud_and_sun; code; coffee cup;
  coins goldcoin; compass discover; copy doc_on_doc doc_text_on_doc_text plus_square_on_square rectangle_on_rectangle;
  corners-out fullscreen full_screen; credit-card creditcard card; crop crop_rotate; crosshair scope position; crown;
  cube; currency-cny yuansign; desktop pc; device-mobile device_phone; device-rotate screen_rotation;
  device-tablet pad device_pad; devices multiscreen; diamond; dog; dot; dots-nine dial; dots-three ellipsis;
  dots-three-vertical dot_grid_1x2; download-simple download square_and_arrow_down save_button save_button_line;
  drop; ear; envelope-simple envelope email; envelope-simple-open envelope_open; eraser eraser_line;
  exclamation-mark exclamationmark; export square_and_arrow_up; eye; eyedropper; fast-forward forward;
  file doc; file-audio grid_audio grid_mp3 grid_wav grid_wma grid_flac; file-code grid_xml; file-doc grid_doc;
  file-html grid_html; file-image grid_image; file-pdf pdf_doc grid_pdf; file-text doc_text doc_plaintext grid_txt;
  file-video grid_video; file-xls grid_xls; file-zip doc_zipper grid_zip grid_compress; film-strip film movie;
  fingerprint touchid user_auth_icon_fingerprint; fire flame; first-aid cross; fish; flag; flag-checkered;
  flashlight flashlight_on flashlight_off; floppy-disk save; flower; folder grid_folder; fork-knife; funnel;
  game-controller gamecontroller; gas-pump fuelpump; gear-six gearshape settings; gif; gift; globe web worldclock;
  graduation-cap graduationcap; hand hand_raised; hand-tap hand_point_up_tap; hard-drive externaldrive; hash;
  headphones earphone device_earphone; headset service; heart; heartbeat waveform_path_ecg_heart; highlighter;
  hospital; hourglass; house home; identification-card person_text_rectangle; image picture photo; images albums;
  info info_circle; key key_horizontal; keyboard; laptop matebook device_matebook; leaf; lightbulb lightbulb_max;
  lightning bolt; link; list line_3_horizontal; list-bullets list_bullet list_square; list-checks list_checkmask;
  list-numbers list_number; lock; lock-open; magic-wand wand_and_stars;
  magnifying-glass magnifyingglass search search_things; map-pin local location mappin; map-trifold map; medal rosette;
  microphone mic voice; minus remove; minus-circle remove_filled; money moneybag; moon moon_z night; mouse;
  music-notes music music_note; navigation-arrow location_up location_north_up_right; note-pencil square_and_pencil;
  package express; paint-brush paintbrush paintbrush_pointed brush; palette paintpalette; paper-plane-tilt paperplane;
  paperclip; pause; paw-print pawprint; pencil-simple pencil edit rename; pencil-simple-line pencil_line;
  person-arms-spread figure_arms_open; person-simple-run figure_run sport; person-simple-walk figure_walk; phone;
  phone-disconnect phone_down hang_up; pill drug; play; play-pause playpause; playlist music_note_list; plus add;
  plus-circle add_norm_filled; power; printer; prohibit nosign; push-pin pin; puzzle-piece puzzle; qr-code qrcode;
  question questionmark_circle; question-mark questionmark; radio; ranking; record record_circle; rectangle; repeat;
  repeat-once repeat_1; rewind backward; scan viewfinder line_viewfinder; scan-smiley user_auth_icon_face; scissors cut;
  screencast cast_stream cast_mirror wireless_projection screen_share; share-network share; shield; shopping-cart cart;
  shuffle; sidebar-simple drawer_open drawer_close; sim-card simcard sdcard; skip-back backward_end play_last;
  skip-forward forward_end play_next; sliders slider_vertical; sliders-horizontal slider_horizontal;
  smiley face face_smiling; smiley-sad face_sading; snowflake; sparkle AI; speaker-high speaker_wave sound device_speaker;
  speaker-low speaker_wave_1; speaker-none speaker; speaker-slash speaker_slash sound_off; square;
  squares-four square_grid_2x2 dot_grid_2x2 circle_grid_2x2 grid more; stack layer rectangle_stack square_stack_3d; star;
  stethoscope; stop; storefront store; subway; sun sun_max brightness; sun-dim sun_min; sun-horizon sunrise sunset;
  t-shirt shirt clothing; tag label; target; television TV_tv tv smartscreen device_smartscreen; text-aa textformat;
  text-align-center text_aligncenter; text-align-left text_alignleft; text-align-right text_alignright; text-b bold;
  text-italic italic; text-strikethrough strikethrough; text-t text character; text-underline underline; thermometer;
  thumbs-down hand_thumbsdown; thumbs-up hand_thumbsup; ticket coupon; timer stopwatch; train tram;
  translate translation translate_c2e translate_e2c; trash delete; tray inbox; triangle triangleshape; trophy; umbrella;
  upload-simple upload; user person portrait; user-circle person_crop_circle; users person_2; users-three person_3;
  video-camera video; wallet; warning exclamationmark_triangle; warning-circle exclamationmark_circle fail;
  watch device_watch; waveform; wifi-high wifi; wifi-slash; wind; wrench spanner wrench_and_screwdriver;
  x xmark cancel close bottomsheet_close; x-circle cancel_filled input_cancel`;

/** The words that qualify a name, as in `heart_circle` and `plus_magnifyingglass`, with Phosphor's for each. */
const QUALIFIERS = new Map(
  Object.entries({
    ...{ slash: 'slash', off: 'slash', nosign: 'slash', circle: 'circle', square: 'square' },
    ...{ plus: 'plus', minus: 'minus', xmark: 'x', checkmark: 'check', exclamationmark: 'warning' },
  }),
);

const BY_SYSTEM_NAME = new Map(
  ENTRIES.split(';').flatMap((entry) => {
    const [icon, ...names] = entry.trim().split(/\s+/);
    return [icon.replaceAll('-', '_'), ...names].map((name) => [name, icon]);
  }),
);

/** Phosphor's names that an icon with a qualifier may have, such as `plus-circle` and `caret-circle-left`. */
function variantsOf(icon: string, qualifier: string | undefined): string[] {
  return qualifier ? [`${icon}-${qualifier}`, icon.replace(/-|$/, `-${qualifier}$&`)] : [];
}

/** All that `phosphorNameOf` may ask for, of which some do not exist. */
export function wantedIcons(): string[] {
  const icons = [...new Set(BY_SYSTEM_NAME.values())];
  const variants = icons.flatMap((icon) => [...QUALIFIERS.values()].flatMap((each) => variantsOf(icon, each)));
  return [...new Set([...icons, ...variants])].flatMap((icon) => [icon, `${icon}-fill`]);
}

/** For a name such as `sys.symbol.heart_fill`, one such as `heart-fill`. */
export function phosphorNameOf(resource: string, exists: (icon: string) => boolean): string | undefined {
  const name = resource.replace(/^sys\.\w+\.(ohos_)?(ic_)?(normal_white_)?/, '');
  const short = name.replace(/^public_/, '');
  const words = short.split('_').filter((word) => !/^fill(ed)?$/.test(word));
  const icon = BY_SYSTEM_NAME.get(name) ?? BY_SYSTEM_NAME.get(short) ?? nearestTo(words, exists);
  return icon && (/_fill(ed)?(_\d)?$/.test(name) ? `${icon}-fill` : icon);
}

/** What follows a known name may be left out if it is a number or a badge, but never a slash, which negates it. */
function nearestTo(words: string[], exists: (icon: string) => boolean): string | undefined {
  for (const start of QUALIFIERS.has(words[0]) ? [0, 1] : [0]) {
    for (let end = words.length; end > start; end--) {
      const icon = BY_SYSTEM_NAME.get(words.slice(start, end).join('_'));
      const rest = words.slice(end);
      if (!icon || !(rest[0] === 'badge' || rest.every((word) => QUALIFIERS.has(word) || /^\d+$/.test(word)))) continue;
      const qualifiers = [...words.slice(0, start), ...rest].map((word) => QUALIFIERS.get(word));
      if (qualifiers.includes('slash')) return variantsOf(icon, 'slash').find(exists);
      return qualifiers.flatMap((each) => variantsOf(icon, each)).find(exists) ?? icon;
    }
  }
}
