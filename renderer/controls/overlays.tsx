import { X } from 'lucide-react';
import { Dialog as RadixDialog, Popover as RadixPopover } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';
import { IconButton } from './buttons.tsx';

interface DialogProps {
  readonly title: string;
  readonly onClose: () => void;
  /** The buttons along the bottom. */
  readonly actions?: ReactNode;
  /** In pixels. */
  readonly width?: number;
  readonly children: ReactNode;
}

/** A modal dialog, open for as long as it is rendered. */
export function Dialog({ title, onClose, actions, width = 460, children }: DialogProps): ReactNode {
  return (
    <RadixDialog.Root open onOpenChange={onClose}>
      <RadixDialog.Portal>
        <RadixDialog.Overlay className="dialog-overlay">
          <RadixDialog.Content className="dialog column" style={{ width }} aria-describedby={undefined}>
            <div className="dialog-body stack scroll">{children}</div>
            {actions && <footer className="row">{actions}</footer>}
            {/* Last in the tab order, so that the first field takes the focus. */}
            <header className="row" style={{ order: -1 }}>
              <RadixDialog.Title className="grow">{title}</RadixDialog.Title>
              <IconButton icon={X} label="Close" onClick={onClose} />
            </header>
          </RadixDialog.Content>
        </RadixDialog.Overlay>
      </RadixDialog.Portal>
    </RadixDialog.Root>
  );
}

/** Controls that are wanted less often, behind a button. */
export function Popover({ trigger, children }: { trigger: ReactElement; children: ReactNode }): ReactNode {
  return (
    <RadixPopover.Root>
      <RadixPopover.Trigger asChild>{trigger}</RadixPopover.Trigger>
      <RadixPopover.Portal>
        <RadixPopover.Content className="popover stack padded" align="start" sideOffset={4} collisionPadding={8}>
          {children}
        </RadixPopover.Content>
      </RadixPopover.Portal>
    </RadixPopover.Root>
  );
}
