export function Icon({ name, spin }: { name: string; spin?: boolean }) {
  return <i class={`codicon codicon-${name}${spin ? ' spin' : ''}`} aria-hidden="true" />;
}

interface IconButtonProps {
  icon: string;
  label: string;
  title?: string;
  pressed?: boolean;
  onClick: () => void;
}

export function IconButton({ icon, label, title = label, pressed, onClick }: IconButtonProps) {
  return (
    <button class="tool" title={title} aria-label={label} aria-pressed={pressed} onClick={onClick}>
      <Icon name={icon} />
    </button>
  );
}
