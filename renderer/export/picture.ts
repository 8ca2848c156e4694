import { chooseSavePath } from '../files/choose.ts';
import { withoutExtension } from '../files/paths.ts';
import { call } from '../service/client.ts';
import { notify } from '../state/notices.ts';
import { useWorkbench } from '../state/store.ts';
import { usePalette } from '../state/theme.ts';

/** Saves a view that is in sight, without its toolbar, at the screen's resolution. */
export async function exportPicture(view: string): Promise<void> {
  const picture = document.querySelector<HTMLElement>(`[data-view="${CSS.escape(view)}"] .view-picture`);
  const { project, iteration } = useWorkbench.getState();
  if (!picture || !project) return notify('info', 'This view has nothing to save yet.');
  const path = await chooseSavePath({
    title: 'Save the view as PNG',
    suggested: `${withoutExtension(project.path)}-${iteration}-${view}.png`,
    filters: [{ name: 'PNG', extensions: ['png'] }],
  });
  if (!path) return;
  const { toBlob } = await import('html-to-image');
  const image = await toBlob(picture, { backgroundColor: usePalette.getState().background });
  if (!image) throw new Error('The view could not be drawn as a picture. Make the window smaller and try again.');
  await call('saveImage', { path, png: new Uint8Array(await image.arrayBuffer()) });
  notify('good', `Saved ${path}`);
}
