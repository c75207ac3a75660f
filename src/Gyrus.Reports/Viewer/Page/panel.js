// The controls. Names come from users' files, so they enter the page only as text nodes and properties, never as markup.
import { channels } from './layer.js';

const ColourMaps = ['gray', 'viridis', 'plasma', 'turbo', 'hot', 'cool', 'blue2red', 'red', 'green', 'blue'];
const Headings = { Report: 'Reports', Volume: 'Volumes', Surface: 'Surfaces', Tracts: 'Tracts', Document: 'Pictures and tables' };
const MostListed = 300;

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(Boolean));
  return made;
}

export const link = (name, text) =>
  element('a', { href: `files/${name.split('/').map(encodeURIComponent).join('/')}`, target: '_blank', title: name }, text);

export const baseName = name => name.split('/').at(-1);

/** A file's name without its folder, its ending, and the start that it shares with the run's other files. */
export function shortName(name, run) {
  const isOfRun = run && name.startsWith(`${run}_`);
  return (isOfRun ? name.slice(run.length + 1) : baseName(name)).replace(/\.(nii|nrrd|nhdr|mg[hz]|(surf|shape)\.gii)(\.gz)?$/, '');
}

const row = (...children) => element('div', { className: 'row' }, ...children);
const caption = text => element('span', { className: 'caption' }, text);

function choice(ariaLabel, options, value, onChange) {
  const items = options.map(([key, text]) => element('option', { value: key, selected: key === value }, text));
  return element('select', { ariaLabel, onchange: event => onChange(event.target.value) }, ...items);
}

function number(ariaLabel, value, limits, onChange) {
  const onchange = ({ target }) => Number.isFinite(target.valueAsNumber) && onChange(target.valueAsNumber);
  return element('input', { ariaLabel, type: 'number', step: 'any', ...limits, value, onchange });
}

function scaleRow(layer, actions) {
  const limit = (name, end) => number(name, Number(layer.window[end].toPrecision(3)), {}, value =>
    actions.restyle(layer, { window: layer.window.with(end, value) }));
  const colours = choice('Colour map', ColourMaps.map(name => [name, name]), layer.colourMap, colourMap => actions.restyle(layer, { colourMap }));
  return row(colours, limit('Lowest value', 0), limit('Highest value', 1));
}

function legend(layer, actions) {
  const labels = layer.data.labels.slice(1);
  const entry = label => {
    const swatch = element('i');
    swatch.style.background = `rgb(${channels(label.colour)})`;
    return element('button', { title: `Label ${label.id}`, onclick: () => label.at && actions.moveTo(label.at) }, swatch, label.name);
  };
  const summary = element('summary', {}, labels.length === 1 ? '1 label' : `${labels.length} labels`);
  return element('details', { open: layer.isLegendOpen, ontoggle: event => { layer.isLegendOpen = event.target.open; } },
    summary, element('div', { className: 'legend' }, ...labels.map(entry)));
}

function mapRow(layer, run, files, actions) {
  const folderOf = name => name.slice(0, -baseName(name).length);
  const maps = files.filter(file => file.kind === 'Map' && folderOf(file.name) === folderOf(layer.file));
  const options = [['', 'none'], ...maps.map(file => [file.name, shortName(file.name, run)])];
  const onChange = map => actions.reload(layer, { map, frame: 0, window: null });
  return maps.length > 0 && row(caption('Map'), choice('Map', options, layer.map ?? '', onChange));
}

export function layerCard(layer, run, files, actions) {
  const { data } = layer;
  const opacity = { ariaLabel: 'Opacity', title: 'Opacity', type: 'range', min: 0, max: 1, step: 0.05, value: layer.opacity };
  return element('div', { className: 'layer' },
    row(
      element('span', { className: 'name', title: layer.file }, shortName(layer.file, run)),
      element('input', { ...opacity, onchange: event => actions.restyle(layer, { opacity: event.target.valueAsNumber }) }),
      element('button', { title: 'Hide', onclick: () => actions.toggle(layer.file) }, '×')),
    layer.kind === 'Surface' && mapRow(layer, run, files, actions),
    data.values && scaleRow(layer, actions),
    data.frames > 1 && row(
      caption(`Frame, 0 to ${data.frames - 1}`),
      number('Frame', layer.frame, { min: 0, max: data.frames - 1, step: 1 }, frame => actions.reload(layer, { frame }))),
    data.labels && legend(layer, actions),
    data.starts && caption(`${(data.starts.length - 1).toLocaleString('en')} of ${data.streamlines.toLocaleString('en')} streamlines`));
}

export function fileGroups(files, filter, layers, actions) {
  const entry = ({ name, kind }) => kind === 'Report' || kind === 'Document' ? link(name, name) : element('label', {},
    element('input', { type: 'checkbox', checked: layers.some(layer => layer.file === name), onchange: () => actions.toggle(name) }),
    name.startsWith('/') ? baseName(name) : name);
  return Object.entries(Headings).flatMap(([kind, heading]) => {
    const matches = files.filter(file => file.kind === kind && file.name.toLowerCase().includes(filter.toLowerCase()));
    const summary = element('summary', {}, `${heading} (${matches.length})`);
    const rest = matches.length > MostListed && caption('Filter by name to see the rest.');
    return matches.length === 0 ? [] : element('details', { open: kind !== 'Document' }, summary, ...matches.slice(0, MostListed).map(entry), rest);
  });
}
