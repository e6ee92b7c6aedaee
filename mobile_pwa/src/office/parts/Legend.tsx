/** What a map's colours mean. */
export function Legend({ entries, unit }: { entries: [colour: string, meaning: string][]; unit?: string }) {
  return (
    <p class="legend row small">
      {entries.map(([background, meaning]) => (
        <span key={background}>
          <i style={{ background }} />
          {meaning}
        </span>
      ))}
      {unit && <span class="muted">{unit}</span>}
    </p>
  );
}
