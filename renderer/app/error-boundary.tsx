import { Component, type ReactNode } from 'react';
import { messageOf } from '../../core/base/errors.ts';
import { Button } from '../controls/buttons.tsx';
import { Placeholder } from '../controls/messages.tsx';

interface Props {
  /** The subject of the message, such as "This view". */
  readonly what: string;
  readonly children: ReactNode;
}

/** Keeps a fault in one part of the window from blanking the rest. */
export class ErrorBoundary extends Component<Props, { fault?: string }> {
  override state: { fault?: string } = {};

  static getDerivedStateFromError(error: unknown): { fault: string } {
    return { fault: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.fault === undefined) return this.props.children;
    return (
      <Placeholder message={`${this.props.what} could not be drawn (${this.state.fault}). The project is unharmed.`}>
        <div className="row">
          <Button onClick={() => this.setState({ fault: undefined })}>Try again</Button>
          <Button onClick={() => location.reload()}>Reload the window</Button>
        </div>
      </Placeholder>
    );
  }
}
