import { render } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { type Address, useAddress } from './address';
import { LogView } from './data/log-view';
import { EditorView } from './editor/editor-view';
import { AUCTIONS } from './gallery/auctions';
import { EXAMPLES } from './gallery/examples';
import { GalleryView } from './gallery/gallery-view';
import './figures.css';

const VIEWS = { explore: 'Explore', auction: 'Auction', data: 'Your data', file: 'Problem file' };
type View = keyof typeof VIEWS;

function App() {
  const [address, go] = useAddress();
  const view = (Object.hasOwn(VIEWS, address.view ?? '') ? address.view : 'explore') as View;
  const [draft, setDraft] = useState<string>();
  // What the user brought stays in its view while she looks at another.
  const visited = useRef(new Set<View>()).current.add(view);
  useEffect(() => {
    document.title = `${VIEWS[view]} · Prophet`;
  }, [view]);

  const edit = (file: object) => {
    setDraft(JSON.stringify(file));
    go({ view: 'file' }, 'push');
  };
  const gallery = { address, change: (next: Address) => go({ view, ...next }), edit };
  return (
    <>
      <header class="masthead">
        <p class="brand">
          <strong>Prophet</strong> <span>What is the least you should accept, given what may come later?</span>
        </p>
        <nav aria-label="Views">
          {Object.entries(VIEWS).map(([name, label]) => (
            <a key={name} href={`#view=${name}`} aria-current={name === view ? 'page' : undefined}>
              {label}
            </a>
          ))}
        </nav>
      </header>
      <main>
        {view === 'explore' && <GalleryView examples={EXAMPLES} {...gallery} />}
        {view === 'auction' && <GalleryView examples={AUCTIONS} {...gallery} />}
        <div hidden={view !== 'data'}>{visited.has('data') && <LogView />}</div>
        <div hidden={view !== 'file'}>{visited.has('file') && <EditorView start={draft} />}</div>
      </main>
      <footer>
        After Jackie Baek and Will Ma, <cite>Prophet Inequalities on the Intersection of a Matroid and a Graph</cite>.
        Everything is computed in your browser, and nothing is sent anywhere.
      </footer>
    </>
  );
}

render(<App />, document.getElementById('app') as HTMLElement);
