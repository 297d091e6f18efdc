import { runAbility } from 'arkstage/worker';

// An entry file as one writes it without the Vite plugin. The worker's name can give another module's URL.
runAbility(() => (self.name ? import(/* @vite-ignore */ self.name) : import('./Subject.ts')));
