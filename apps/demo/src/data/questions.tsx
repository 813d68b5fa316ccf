import { type Answer, added, answersTo, type Settings } from '@prophet/forecast/internal/settings';
import { inFormWords, labelOf } from './words';

const textOf = ({ name, value }: Answer) =>
  value === undefined ? labelOf(name) : `${labelOf(name)}: ${value || 'none'}`;

/** Warnings or a refusal, each with a button for every answer that it suggests. */
export function Questions({
  messages,
  settings: given,
  answer: take,
}: {
  messages: readonly string[];
  settings: Settings;
  answer(next: Settings): void;
}) {
  return (
    <>
      {messages.map((message) => (
        <div class="error question" role="alert" key={message}>
          <p>{inFormWords(message)}</p>
          <div class="row">
            {answersTo(message).map(
              ({ settings, ...answer }) =>
                settings && (
                  <button type="button" key={textOf(answer)} onClick={() => take(added(given, settings))}>
                    {textOf(answer)}
                  </button>
                ),
            )}
          </div>
        </div>
      ))}
    </>
  );
}
