// Renders resources/icon.svg to the PNG from which electron-builder makes each system's icons.
import { chromium } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { launchOptions } from '../test/e2e/support/browser.ts';
import { ROOT } from './programs.ts';

await using browser = await chromium.launch(launchOptions);
const page = await browser.newPage({ viewport: { width: 1024, height: 1024 } });
await page.setContent(`<body style="margin: 0">${readFileSync(join(ROOT, 'resources/icon.svg'), 'utf8')}`);
await page.screenshot({ path: join(ROOT, 'resources/icon.png'), omitBackground: true });
