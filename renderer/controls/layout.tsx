import { useRef, type ReactNode } from 'react';
import { Group, Panel, Separator, useDefaultLayout } from 'react-resizable-panels';
import { layoutStorage } from '../state/preferences.ts';
import { useSize, type Size } from './use-size.ts';

export function Toolbar({ children }: { children: ReactNode }): ReactNode {
  return <div className="toolbar">{children}</div>;
}

export function ToolbarDivider(): ReactNode {
  return <span className="toolbar-divider" />;
}

/** Pushes what follows it to the far end of a row. */
export function Spacer(): ReactNode {
  return <span className="grow" />;
}

/**
 * The frame of every view: a toolbar over the picture. "Export view as PNG" saves the children as they are drawn, so a
 * WebGL canvas among them must keep its drawing buffer.
 */
export function View({ toolbar, children }: { toolbar?: ReactNode; children: ReactNode }): ReactNode {
  return (
    <div className="column fill">
      {toolbar && <Toolbar>{toolbar}</Toolbar>}
      <div className="view-picture column grow">{children}</div>
    </div>
  );
}

export interface SplitPane {
  readonly id: string;
  readonly content: ReactNode;
  /** A number is in pixels, and stays so as the window is resized; a string such as '40%' is a share. */
  readonly size?: number | string;
  readonly minSize?: number;
}

interface SplitProps {
  /** The name under which its sizes are remembered. */
  readonly id: string;
  readonly direction?: 'horizontal' | 'vertical';
  readonly panes: readonly (SplitPane | false | undefined)[];
}

/** Fills its parent, and draws its content once the room for it is known. */
export function Measured({ children }: { children: (size: Size) => ReactNode }): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const size = useSize(frame);
  return (
    <div ref={frame} className="column grow">
      {size.width > 0 && children(size)}
    </div>
  );
}

/** Resizable panes that fill their parent. */
export function Split({ id, direction = 'horizontal', panes }: SplitProps): ReactNode {
  const shown = panes.filter((pane) => !!pane);
  const { defaultLayout, onLayoutChanged } = useDefaultLayout({
    id,
    panelIds: shown.map((pane) => `${id}-${pane.id}`),
    storage: layoutStorage,
    onlySaveAfterUserInteractions: true,
  });
  return (
    <Group className="grow" orientation={direction} defaultLayout={defaultLayout} onLayoutChanged={onLayoutChanged}>
      {shown.flatMap((pane, index) => [
        index > 0 && <Separator key={`before-${pane.id}`} className="split-handle" aria-label="Resize panes" />,
        <Panel
          key={pane.id}
          id={`${id}-${pane.id}`}
          className="column fill"
          style={{ overflow: 'hidden' }}
          defaultSize={pane.size}
          minSize={pane.minSize ?? 80}
          groupResizeBehavior={typeof pane.size === 'number' ? 'preserve-pixel-size' : undefined}
        >
          {pane.content}
        </Panel>,
      ])}
    </Group>
  );
}
