/** The `pointerdown` events whose drags move something already, so that a Swiper further out leaves them alone. */
export const takenPresses = new WeakSet<Event>();
