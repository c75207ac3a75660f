// Joins the catalogue, the stage and the controls. The body's data-state is "loading", "ready" or "failed".
import { Layer, request } from './layer.js';
import { element, fileGroups, layerCard, link, shortName } from './panel.js';
import { Stage } from './stage.js';

const byId = id => document.getElementById(id);
const stage = new Stage();
let catalogue = { files: [], scenes: [] }, run = null, queue = Promise.resolve(), waiting = 0;

/** Makes changes one after another, then shows their outcome. A file that cannot be read does not keep the others from being shown. */
function change(...steps) {
  waiting++;
  document.body.dataset.state = 'loading';
  byId('message').textContent = 'Loading…';
  queue = queue.then(async () => {
    const faults = [];
    for (const step of [...steps, showControls, () => stage.view && stage.refresh()]) {
      await Promise.resolve().then(step).catch(fault => faults.push(fault.message));
    }
    if (--waiting === 0) {
      byId('message').textContent = faults.join(' ') || (stage.layers.length === 0 ? 'Tick a volume, a surface or tracts on the left.' : '');
      document.body.dataset.state = faults.length > 0 ? 'failed' : 'ready';
    }
  });
}

const add = style => stage.add(new Layer(style, catalogue.files.find(file => file.name === style.file).kind));

const actions = {
  toggle: file => change(() => {
    const shown = stage.layers.find(layer => layer.file === file);
    return shown ? stage.remove(shown) : add({ file });
  }),
  restyle: (layer, style) => change(() => Object.assign(layer, style)),
  reload: (layer, style) => change(() => stage.load(Object.assign(layer, style))),
  moveTo: mm => stage.moveTo(mm),
};

function showScene(index) {
  const scene = catalogue.scenes[index], recentres = scene.recentres || scene.run !== run;
  byId('scenes').value = index;
  history.replaceState(null, '', `#${index}`);
  const clear = () => {
    stage.layers.forEach(layer => stage.remove(layer));
    stage.layout = scene.layout;
    run = scene.run;
  };
  change(clear, ...scene.layers.map(style => () => add(style)), shareWindows, () => recentres && stage.recentre());
}

/** Both hemispheres get one scale, so that their colours can be compared. */
function shareWindows() {
  const painted = stage.layers.filter(layer => layer.map && layer.data.values);
  const window = [Math.min(...painted.map(layer => layer.window[0])), Math.max(...painted.map(layer => layer.window[1]))];
  painted.forEach(layer => Object.assign(layer, { window }));
}

function showControls() {
  const reports = catalogue.files.filter(file => file.kind === 'Report').map(({ name }) => ({ name, cut: name.lastIndexOf('_') + 1 }))
    .filter(({ name, cut }) => cut > 0 && `${run}_`.startsWith(name.slice(0, cut)));
  byId('reports').replaceChildren(...reports.map(({ name, cut }) => link(name, `Open ${name.slice(cut, -'.html'.length)}`)));
  byId('layers').replaceChildren(...stage.layers.map(layer => layerCard(layer, run, catalogue.files, actions)));
  showFiles();
  for (const button of byId('layouts').children) {
    button.ariaPressed = button.value === stage.layout;
  }
}

function showFiles() {
  const note = catalogue.isCut ? ['The folder holds more files than are listed; view one of its subfolders.'] : [];
  byId('files').replaceChildren(...fileGroups(catalogue.files, byId('filter').value, stage.layers, actions), ...note);
}

function showPlace(inWorld, onDisplay) {
  const fact = (name, text) => text ? element('span', {}, element('b', {}, `${name} `), text) : [];
  const place = stage.volumes.length > 0 && inWorld.map(mm => mm.toFixed(1)).join(', ');
  const values = stage.volumes.filter(layer => layer.drawn).map(layer => fact(shortName(layer.file, run), layer.describe(onDisplay)));
  byId('readout').replaceChildren(...[fact('RAS mm', place), ...values].flat());
}

async function readCatalogue() {
  catalogue = await (await request('catalogue')).json();
  document.title = `${catalogue.folder} · Gyrus`;
  byId('folder').textContent = catalogue.folder;
  const groups = new Map(catalogue.scenes.map(scene => [scene.run, element('optgroup', { label: scene.run })]));
  catalogue.scenes.forEach((scene, value) => groups.get(scene.run).append(element('option', { value }, scene.title)));
  byId('scenes').replaceChildren(...groups.values());
  byId('scenes').hidden = catalogue.scenes.length === 0;
}

function showFirstScene() {
  const wanted = Number(location.hash.slice(1));
  if (stage.view && catalogue.scenes.length > 0) {
    showScene(wanted in catalogue.scenes ? wanted : 0);
  }
}

byId('scenes').onchange = event => showScene(event.target.value);
byId('filter').oninput = showFiles;
byId('save').onclick = () => stage.view.saveScene('gyrus.png');
for (const button of byId('layouts').children) {
  button.onclick = () => change(() => { stage.layout = button.value; });
}
for (const name of Object.keys(stage.options)) {
  byId(name).checked = stage.options[name];
  byId(name).onchange = event => change(() => { stage.options[name] = event.target.checked; });
}
change(readCatalogue, () => stage.attach(byId('canvas'), showPlace), showFirstScene);
