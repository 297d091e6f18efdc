/** What a Swiper's `indicator` takes. */

export class Indicator {
  /** The page reads these. */
  readonly indicatorSettings: Record<string, unknown> = {};

  static dot(): DotIndicator {
    return new DotIndicator();
  }

  static digit(): DigitIndicator {
    return new DigitIndicator();
  }

  left(value: unknown): this {
    return this.withSettings({ left: value });
  }

  top(value: unknown): this {
    return this.withSettings({ top: value });
  }

  right(value: unknown): this {
    return this.withSettings({ right: value });
  }

  bottom(value: unknown): this {
    return this.withSettings({ bottom: value });
  }

  start(value: unknown): this {
    return this.withSettings({ start: value });
  }

  end(value: unknown): this {
    return this.withSettings({ end: value });
  }

  /** The field itself is not assigned, so UI code may call a method of an indicator that is a state variable. */
  protected withSettings(settings: Record<string, unknown>): this {
    Object.assign(this.indicatorSettings, settings);
    return this;
  }
}

export class DotIndicator extends Indicator {
  itemWidth(value: unknown): this {
    return this.withSettings({ itemWidth: value });
  }

  itemHeight(value: unknown): this {
    return this.withSettings({ itemHeight: value });
  }

  selectedItemWidth(value: unknown): this {
    return this.withSettings({ selectedItemWidth: value });
  }

  selectedItemHeight(value: unknown): this {
    return this.withSettings({ selectedItemHeight: value });
  }

  mask(value: unknown): this {
    return this.withSettings({ mask: value });
  }

  color(value: unknown): this {
    return this.withSettings({ color: value });
  }

  selectedColor(value: unknown): this {
    return this.withSettings({ selectedColor: value });
  }

  maxDisplayCount(value: unknown): this {
    return this.withSettings({ maxDisplayCount: value });
  }

  space(value: unknown): this {
    return this.withSettings({ space: value });
  }
}

export class DigitIndicator extends Indicator {
  override readonly indicatorSettings: Record<string, unknown> = { showsDigits: true };

  fontColor(value: unknown): this {
    return this.withSettings({ color: value });
  }

  selectedFontColor(value: unknown): this {
    return this.withSettings({ selectedColor: value });
  }

  digitFont(value: unknown): this {
    return this.withSettings({ digitFont: value });
  }

  selectedDigitFont(value: unknown): this {
    return this.withSettings({ selectedDigitFont: value });
  }
}
