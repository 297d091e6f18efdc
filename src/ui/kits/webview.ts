export { WebviewController } from '../web/controllers.ts';
