@Builder
export function far() {
  NavDestination() { Button('Far away') }
}
