import fontUrl from '@fontsource-variable/inter/files/inter-latin-wght-normal.woff2?url';
import { chooseSavePath } from '../files/choose.ts';
import { withoutExtension } from '../files/paths.ts';
import { call } from '../service/client.ts';
import { notify } from '../state/notices.ts';
import { useWorkbench } from '../state/store.ts';
import { usePalette } from '../state/theme.ts';

/** The library's own search for fonts sets a base URL, which the content security policy forbids. */
async function embeddedFont(): Promise<string> {
  const bytes = new Uint8Array(await (await fetch(fontUrl)).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return `@font-face { font-family: 'Inter Variable'; font-weight: 100 900; src: url(data:font/woff2;base64,${base64}); }`;
}

/** Saves a view that is in sight, without its toolbar, at the screen's resolution. */
export async function exportPicture(view: string): Promise<void> {
  // The last, since a view may show another inside it, with a toolbar of its own.
  const picture = [...document.querySelectorAll<HTMLElement>(`[data-view="${CSS.escape(view)}"] .view-picture`)].at(-1);
  const { project, iteration } = useWorkbench.getState();
  if (!picture || !project) return notify('info', 'This view has nothing to save yet.');
  const path = await chooseSavePath({
    title: 'Save the view as PNG',
    suggested: `${withoutExtension(project.path)}-${iteration}-${view}.png`,
    filters: [{ name: 'PNG', extensions: ['png'] }],
  });
  if (!path) return;
  const { toBlob } = await import('html-to-image');
  const image = await toBlob(picture, {
    backgroundColor: usePalette.getState().background,
    fontEmbedCSS: await embeddedFont(),
  });
  if (!image) throw new Error('The view could not be drawn as a picture. Make the window smaller and try again.');
  await call('saveImage', { path, png: new Uint8Array(await image.arrayBuffer()) });
  notify('good', `Saved ${path}`);
}
