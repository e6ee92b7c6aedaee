/** What a machine sent or stored, for those who want to see it as it is. */
export function Json({ label, value }: { label: string; value: unknown }) {
  return (
    <details>
      <summary>{label}</summary>
      <pre class="json">
        <code>{JSON.stringify(value, null, 2)}</code>
      </pre>
    </details>
  );
}
