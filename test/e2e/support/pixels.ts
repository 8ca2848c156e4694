import type { Locator, Page } from '@playwright/test';

export interface Picture {
  readonly width: number;
  readonly height: number;
  /** Red, green, blue and alpha, row by row. */
  readonly data: Uint8Array;
}

export async function decodePng(page: Page, png: Buffer): Promise<Picture> {
  const { width, height, bytes } = await page.evaluate(async (base64) => {
    const image = Object.assign(new Image(), { src: `data:image/png;base64,${base64}` });
    await image.decode();
    const context = new OffscreenCanvas(image.width, image.height).getContext('2d')!;
    context.drawImage(image, 0, 0);
    const { width, height, data } = context.getImageData(0, 0, image.width, image.height);
    return { width, height, bytes: new Uint8Array(data.buffer) };
  }, png.toString('base64'));
  return { width, height, data: bytes };
}

/** What is on the screen where the element is. */
export async function pictureOf(element: Locator): Promise<Picture> {
  return decodePng(element.page(), await element.screenshot());
}

/** The pixels that have about the colour of a design token, such as "receiver". */
export async function pixelsIn(page: Page, picture: Picture, token: string): Promise<{ x: number; y: number }[]> {
  const hex = await page.evaluate((name) => getComputedStyle(document.body).getPropertyValue(`--${name}`), token);
  const wanted = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
  const found = [];
  for (let pixel = 0; pixel < picture.width * picture.height; pixel++) {
    if (wanted.every((level, channel) => Math.abs(picture.data[4 * pixel + channel] - level) < 24))
      found.push({ x: pixel % picture.width, y: Math.floor(pixel / picture.width) });
  }
  return found;
}
