// As one test file, the cases share one launch of the browser, and Vitest waits for that browser to quit.
import './cases/sharing.ts';
import './cases/persistence.ts';
import './cases/data-life.ts';
import './cases/recovery.ts';
import './cases/serial.ts';
import './cases/navigation.ts';
import './cases/pages.ts';
