import { type Affine, IDENTITY, product } from './matrix.ts';
import { paintOf } from './paints.ts';
import { Sheet, type Step } from './sheet.ts';
import { DEFAULT_STYLES, type Styles, styleStep } from './styles.ts';

interface Settings {
  styles: Styles;
  affine: Affine;
  dashes: number[];
}

const DEFAULTS: Settings = { styles: DEFAULT_STYLES, affine: IDENTITY, dashes: [] };

function affineStep(affine: Affine): Step {
  return (pen, ratio) => pen.setTransform(...product([ratio, 0, 0, ratio, 0, 0], affine));
}

function settingsStep({ styles, affine, dashes }: Settings): Step {
  return (pen, ratio) => {
    for (const [name, value] of Object.entries(styles)) styleStep(name as keyof Styles, value)(pen, ratio);
    affineStep(affine)(pen, ratio);
    pen.setLineDash(dashes);
  };
}

/** What `save` saves. The browser's context may lag behind, so reads are answered from here. */
export class DrawingState {
  readonly sheet: Sheet = new Sheet();
  #now = DEFAULTS;
  #saved: Settings[] = [];
  /** As they were when the sheet began to keep its steps for the first layout. */
  #beforeLayout: Settings | undefined;
  #layers: { settings: Settings; saved: Settings[] }[] = [];

  get styles(): Styles {
    return this.#now.styles;
  }

  get affine(): Affine {
    return this.#now.affine;
  }

  get dashes(): number[] {
    return this.#now.dashes;
  }

  setStyle(name: keyof Styles, value: unknown): void {
    this.#now = { ...this.#now, styles: { ...this.styles, [name]: value } };
    this.sheet.addStep(styleStep(name, value), paintOf(value).decoding);
  }

  setAffine(affine: Affine): void {
    if (!affine.every(Number.isFinite)) return;
    this.#now = { ...this.#now, affine };
    this.sheet.addStep(affineStep(affine));
  }

  setDashes(dashes: number[]): void {
    if (!dashes.every((each) => Number.isFinite(each) && each >= 0)) return;
    this.#now = { ...this.#now, dashes };
    this.sheet.addStep((pen) => pen.setLineDash(dashes));
  }

  save(): void {
    this.#saved.push(this.#now);
    this.sheet.addStep((pen) => pen.save());
  }

  restore(): void {
    this.#now = this.#saved.pop() ?? this.#now;
    this.sheet.addStep((pen) => pen.restore());
  }

  saveLayer(): void {
    this.#layers.push({ settings: this.#now, saved: this.#saved });
    this.#saved = [];
    this.#now = { ...this.#now, styles: { ...this.styles, globalAlpha: 1, globalCompositeOperation: 'source-over' } };
    this.sheet.openLayer(settingsStep(this.#now));
  }

  restoreLayer(): void {
    const layer = this.#layers.pop();
    if (!layer) return;
    [this.#now, this.#saved] = [layer.settings, layer.saved];
    this.sheet.closeLayer();
  }

  reset(): void {
    while (this.#layers.length) this.restoreLayer();
    [this.#now, this.#saved] = [DEFAULTS, []];
    this.sheet.addStep((pen, ratio) => {
      pen.reset();
      settingsStep(DEFAULTS)(pen, ratio);
      this.sheet.onPainted?.();
    });
  }

  /** What is drawn from now on shows once there is a size. */
  awaitLayout(): void {
    this.setExtent(0, 0, 1);
    this.#beforeLayout = this.#now;
    this.sheet.awaitLayout();
  }

  /** Clears the pixels and the transform. The styles stay. */
  setExtent(width: number, height: number, ratio: number): void {
    if (!this.#beforeLayout) [this.#now, this.#saved, this.#layers] = [{ ...this.#now, affine: IDENTITY }, [], []];
    this.sheet.setExtent(width, height, ratio, settingsStep(this.#beforeLayout ?? this.#now));
    this.#beforeLayout = undefined;
    for (const name of ['fillStyle', 'strokeStyle'] as const) {
      if (paintOf(this.styles[name]).decoding) this.setStyle(name, this.styles[name]);
    }
  }
}
