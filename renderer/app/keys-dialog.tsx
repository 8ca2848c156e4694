import type { ReactNode } from 'react';
import { Facts } from '../controls/facts.tsx';
import { Dialog } from '../controls/overlays.tsx';
import { showDialog } from '../state/screens.ts';
import { shortcutText } from './shortcuts.ts';

const KEYS = {
  Anywhere: {
    Solve: shortcutText('CmdOrCtrl+Enter'),
    'Cancel what is running': shortcutText('CmdOrCtrl+.'),
    'Go to a view': shortcutText('CmdOrCtrl+1 to 9, and 0'),
    'Previous or next station': '[  ]',
    'Undo; redo the last change': `${shortcutText('CmdOrCtrl+Z')}; ${shortcutText('CmdOrCtrl+Shift+Z')}`,
    'Previous or next iteration, in their list': '↑  ↓',
  },
  'Gathers, stacks and images': {
    'Step, by ten with Shift': '←  →',
    'Another inline, crossline or time slice': '↑  ↓',
    'Flip between before and after': 'F',
    "The selected station's gather": 'G',
    'Kill; reverse the clicked trace': 'K; R',
    Gain: '+  −',
    'Zoom time; traces; both': 'Wheel; Shift+wheel; Ctrl+wheel',
    'Pan; zoom to a box': 'Drag; Shift+drag',
    'Show everything': 'Double click',
  },
  'Near surface': {
    'Move a pick': 'Drag it',
    'Select a trace; a range': 'Click; Shift+click',
    'Delete picks': 'Delete, or right click',
    'Place picks with clicks': 'P',
  },
  Velocity: {
    'Add a pick; remove one': 'Click; right click or Delete',

    'Go to a picked place': 'Page Up, Page Down',
  },
  '3D': {
    'Move a slice': 'Drag it',
    'Orbit; pan': 'Drag elsewhere; right drag',
  },
  'Profiles and maps': {
    'Select a station and open its gather': 'Click',
    'Select many stations': 'Shift+drag',
    Zoom: 'Wheel, or drag across a profile',
    'Pan a map': 'Drag',
    'Show everything': 'Double click',
  },
};

export function KeysDialog(): ReactNode {
  return (
    <Dialog title="Keys and gestures" onClose={() => showDialog(undefined)}>
      {Object.entries(KEYS).map(([place, keys]) => (
        <section key={place} className="key-list">
          <h3 className="heading">{place}</h3>
          <Facts facts={keys} />
        </section>
      ))}
    </Dialog>
  );
}
