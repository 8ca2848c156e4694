/**
 * What the app asks of Chromium. Without a graphics card, as over VNC, it gives WebGL only if told that it may draw in
 * software. That is called unsafe for pages from the web, and the app shows only its own.
 */
export const CHROMIUM_SWITCHES: readonly string[] = ['enable-unsafe-swiftshader'];
