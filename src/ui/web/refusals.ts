/** The methods of a device's controllers that need the inside of the frame, or the browser's engine. */

import { toCallbackOrPromise } from '../../core/ability/common/async-callback.ts';
import { currentContext } from '../../core/binding/current-context.ts';
import { refusal } from '../refusal.ts';

const REASON = 'A Web is a sandboxed frame, and the app cannot reach into it. docs/media.md says what it can do.';

const REFUSED = `
  registerJavaScriptProxy deleteJavaScriptRegister createWebMessagePorts postMessage postUrl getCookieManager
  getTitle getPageHeight getFavicon getHitTest getHitTestValue getLastHitTest getSecurityLevel getWebId getSurfaceId
  zoom zoomIn zoomOut pageUp pageDown scrollTo scrollBy slideScroll getScrollOffset getPageOffset setScrollable
  searchAllAsync searchNext clearMatches setCustomUserAgent getCustomUserAgent removeCache clearSslCache
  clearClientAuthenticationCache serializeWebState restoreWebState setAudioMuted setNetworkAvailable
  setDownloadDelegate startDownload setWebSchemeHandler setUrlTrustList setPathAllowingUniversalAccess enableAdsBlock
  enableSafeBrowsing stopAllMedia pauseAllMedia resumeAllMedia createWebPrintDocumentAdapter webPageSnapshot
  avoidVisibleViewportBottom clearWebSchemeHandler closeAllMediaPresentations getMediaPlaybackState
  startCamera stopCamera closeCamera pauseMicrophone resumeMicrophone stopMicrophone onCreateNativeMediaPlayer
  enableIntelligentTrackingPrevention isIntelligentTrackingPreventionEnabled isAdsBlockEnabled isIncognitoMode
  isAdsBlockEnabledForCurPage isSafeBrowsingEnabled getAttachState on off getScrollable scrollByWithResult
  getBlanklessInfoWithKey setBlanklessLoadingWithKey setBlanklessLoadingWithParams injectOfflineResources
  getErrorPageEnabled setErrorPageEnabled getSubframeErrorPageEnabled getPrintBackground setPrintBackground
  getUserAgentMetadata setUserAgentMetadata getLastJavascriptProxyCallingFrameUrl setBackForwardCacheOptions
  setSoftKeyboardBehaviorMode terminateRenderProcess`;
const REFUSED_LATER = `
  runJavaScript runJavaScriptExt storeWebArchive createPdf hasImage getCertificate precompileJavaScript
  waitForAttached executeAIPageCommand`;
const REFUSED_STATICS = `
  customizeSchemes setHttpDns removeAllCache setAppCustomUserAgent setUserAgentForHosts setHostIP pauseAllTimers
  resumeAllTimers setServiceWorkerWebSchemeHandler clearServiceWorkerWebSchemeHandler warmupServiceWorker clearHostIP
  addIntelligentTrackingPreventionBypassingList removeIntelligentTrackingPreventionBypassingList
  clearIntelligentTrackingPreventionBypassingList clearBlanklessLoadingCache setBlanklessLoadingCacheCapacity
  prefetchResource clearPrefetchedResource enableAdvancedSecurityMode enableBackForwardCache enableWholeWebPageDrawing
  enablePrivateNetworkAccess isPrivateNetworkAccessEnabled getActiveWebEngineVersion setActiveWebEngineVersion
  isActiveWebEngineEvergreen getDefaultUserAgent getRenderProcessMode setRenderProcessMode getSiteIsolationMode
  setSiteIsolationMode getUserAgentClientHintsEnabled setUserAgentClientHintsEnabled isAutoPreconnectEnabled
  setAutoPreconnect setConnectionTimeout setSocketIdleTimeout setScrollbarMode setWebDestroyMode
  trimMemoryByPressureLevel`;

function refusing(): new () => object {
  class Refusing {}
  const define = (owner: object, names: string, answer: (error: Error, args: unknown[]) => unknown): void => {
    for (const name of names.trim().split(/\s+/)) {
      Reflect.set(owner, name, (...args: unknown[]) => answer(refusal(name, REASON), args));
    }
  };
  const raise = (error: Error): never => {
    throw error;
  };
  define(Refusing, REFUSED_STATICS, raise);
  define(Refusing.prototype, REFUSED, raise);
  define(Refusing.prototype, REFUSED_LATER, (error, args) =>
    toCallbackOrPromise(currentContext(), args, Promise.reject(error)),
  );
  return Refusing;
}

/** A base class whose methods each fail with their name. */
export const Refusing: new () => object = /* @__PURE__ */ refusing();
