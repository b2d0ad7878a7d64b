// One step of JavaScriptSdkIT, on the project in CDF_CONFIG, through Cognite's JavaScript SDK.
import assert from 'node:assert/strict';
import { setTimeout as pause } from 'node:timers/promises';
import { CogniteClient } from '@cognite/sdk';

const config = JSON.parse(process.env.CDF_CONFIG);
const cdf = new CogniteClient({
  appId: 'sdk-check',
  project: config['cdf.project'],
  baseUrl: config['cdf.base.url'],
  oidcTokenProvider: async () => {
    const body = new URLSearchParams({
      grant_type: 'client_credentials',
      client_id: config['cdf.auth.client.id'],
      client_secret: config['cdf.auth.client.secret'],
    });
    const reply = await fetch(config['cdf.auth.token.url'], { method: 'POST', body });
    return (await reply.json()).access_token;
  },
});

const space = 'plant';
const pumpContainer = { type: 'container', space, externalId: 'Pump' };
const pumpView = { type: 'view', space, externalId: 'Pump', version: 'v1' };
const alarmContainer = { type: 'container', space, externalId: 'Alarm' };
const all = { limit: Infinity };
const bad = { code: 2147483648, symbol: 'Bad' };

const written = {
  flow: [
    { timestamp: -1000, value: -0.25 },
    { timestamp: 1700000000000, value: 12.5 },
    { timestamp: 1700000001000, value: 'NaN', status: bad },
  ],
  valve: [{ timestamp: 1700000000000, value: 'åpen' }],
  pumps: {
    p1: { name: 'Første', power: 7.5, tags: ['a', 'b'], serviced: '2026-01-02T03:04:05.17+00:00' },
    p2: { name: 'Second', spec: { stages: [1, 2] } },
  },
  alarms: { a1: { text: 'high', level: 2 }, a2: { text: 'low', level: 1 } },
  // More than a page, so that the SDK follows cursors.
  events: Object.fromEntries(
    Array.from({ length: 30 }, (_, i) => [`e${i}`, { type: 'check', metadata: { n: `${i}` } }]),
  ),
  rows: { 'r/1 %': { ph: 7.1, by: { name: 'Åse' } }, r2: { ph: null } },
};

const changed = {
  ...written,
  flow: [written.flow[0], { timestamp: 1700000001000, value: 13 }],
  pumps: { p1: { ...written.pumps.p1, power: 9 } },
  alarms: { a1: { text: 'cleared', level: 0 } },
  events: { ...written.events, e0: { ...written.events.e0, type: 'repair' } },
  rows: { ...written.rows, r2: { ph: 6.9 } },
};

const each = (byId, item) => Object.entries(byId).map(([id, value]) => item(id, value));
const byId = (items, value) => Object.fromEntries(items.map((i) => [i.externalId, value(i)]));

function writePumps(pumps) {
  const items = each(pumps, (externalId, properties) => ({
    instanceType: 'node', space, externalId, sources: [{ source: pumpView, properties }],
  }));
  return cdf.instances.upsert({ items });
}

function alarms(values) {
  return each(values, (externalId, properties) => ({
    space, externalId, sources: [{ source: alarmContainer, properties }],
  }));
}

function writeRows(rows) {
  return cdf.raw.insertRows('plant', 'samples', each(rows, (key, columns) => ({ key, columns })));
}

async function readPoints(externalId) {
  const [series] = await cdf.datapoints.retrieve({
    items: [{ externalId, start: -2000, includeStatus: true, ignoreBadDataPoints: false }],
  });
  return series.datapoints.map((point) => ({ ...point, timestamp: point.timestamp.getTime() }));
}

async function read() {
  const pumps = await cdf.instances.list({ instanceType: 'node', sources: [{ source: pumpView }] });
  const records = await cdf.records.filter('alarms', { limit: 100 });
  const events = await cdf.events.list({ limit: 10 }).autoPagingToArray(all);
  const rows = await cdf.raw.listRows('plant', 'samples', { limit: 1 }).autoPagingToArray(all);
  return {
    flow: await readPoints('flow'),
    valve: await readPoints('valve'),
    pumps: byId(pumps.items, (pump) => pump.properties[space]['Pump/v1']),
    alarms: byId(records, (record) => record.properties[space].Alarm),
    events: byId(events, ({ type, metadata }) => ({ type, metadata })),
    rows: Object.fromEntries(rows.map((row) => [row.key, row.columns])),
  };
}

async function expect(state) {
  const deadline = Date.now() + 120_000;
  for (;;) {
    try {
      return assert.deepEqual(await read(), state);
    } catch (notYet) {
      if (Date.now() > deadline) throw notYet;
      await pause(250);
    }
  }
}

const steps = {
  async define() {
    const typed = (type, list = false) => ({ type: { type, list } });
    const properties = {
      name: typed('text'), power: typed('float64'), tags: typed('text', true),
      serviced: typed('timestamp'), spec: typed('json'),
    };
    const mapped = Object.fromEntries(
      each(properties, (name) => [name, { container: pumpContainer, containerPropertyIdentifier: name }]),
    );
    await cdf.spaces.upsert([{ space }]);
    await cdf.containers.upsert([
      { space, externalId: 'Pump', properties },
      { space, externalId: 'Alarm', usedFor: 'record', properties: { text: typed('text'), level: typed('int64') } },
    ]);
    await cdf.views.upsert([{ space, externalId: 'Pump', version: 'v1', properties: mapped }]);
    await cdf.streams.create({ externalId: 'alarms', settings: { template: { name: 'BasicLiveData' } } });
    await cdf.raw.createTables('plant', [{ name: 'samples' }], true);
  },

  async write() {
    await cdf.assets.create([{ externalId: 'site', name: 'Site' }]);
    await cdf.files.upload({ externalId: 'manual', name: 'manual.pdf' });
    await cdf.sequences.create([{ externalId: 'log', columns: [{ externalId: 'depth' }] }]);
    await cdf.timeseries.create([{ externalId: 'flow' }, { externalId: 'valve', isString: true }]);
    await cdf.timeseries.subscriptions.create([
      { externalId: 'mirror', partitionCount: 2, timeSeriesIds: ['flow', 'valve'] },
    ]);
    await cdf.datapoints.insert([
      { externalId: 'flow', datapoints: written.flow },
      { externalId: 'valve', datapoints: written.valve },
    ]);
    await writePumps(written.pumps);
    await cdf.records.ingest('alarms', alarms(written.alarms));
    await cdf.events.create(each(written.events, (externalId, event) => ({ externalId, ...event })));
    await writeRows(written.rows);

    // The SDK also understands the emulator's refusals.
    await assert.rejects(cdf.events.create([{ externalId: 'e0' }]), { duplicated: [{ externalId: 'e0' }] });
    await assert.rejects(cdf.events.retrieve([{ externalId: 'no' }]), { missing: [{ externalId: 'no' }] });
  },

  async change() {
    await cdf.datapoints.delete([{ externalId: 'flow', inclusiveBegin: 0, exclusiveEnd: 1700000000001 }]);
    await cdf.datapoints.insert([{ externalId: 'flow', datapoints: [changed.flow[1]] }]);
    await writePumps({ p1: { power: 9 } });
    await cdf.instances.delete([{ instanceType: 'node', space, externalId: 'p2' }]);
    await cdf.records.upsert('alarms', alarms(changed.alarms));
    await cdf.records.delete('alarms', [{ space, externalId: 'a2' }]);
    await cdf.events.update([{ externalId: 'e0', update: { type: { set: 'repair' } } }]);
    await writeRows(changed.rows);
  },

  expectWritten: () => expect(written),
  expectChanged: () => expect(changed),
};

await steps[process.argv[2]]();
console.log(`${process.argv[2]} passed`);
