package io.cdfconnect.emulator;

import io.cdfconnect.emulator.api.Routes;
import io.cdfconnect.emulator.assets.AssetsApi;
import io.cdfconnect.emulator.control.ProjectContext;
import io.cdfconnect.emulator.datapoints.DatapointReads;
import io.cdfconnect.emulator.datapoints.DatapointWrites;
import io.cdfconnect.emulator.datapoints.SeriesStore;
import io.cdfconnect.emulator.datasets.DataSetsApi;
import io.cdfconnect.emulator.events.EventsApi;
import io.cdfconnect.emulator.extpipes.ExtractionPipelinesApi;
import io.cdfconnect.emulator.files.FilesApi;
import io.cdfconnect.emulator.instances.InstanceReads;
import io.cdfconnect.emulator.instances.InstanceStore;
import io.cdfconnect.emulator.instances.InstanceSync;
import io.cdfconnect.emulator.instances.InstanceWrites;
import io.cdfconnect.emulator.models.Schema;
import io.cdfconnect.emulator.models.SchemaApi;
import io.cdfconnect.emulator.raw.DatabasesApi;
import io.cdfconnect.emulator.raw.RowsApi;
import io.cdfconnect.emulator.records.RecordReads;
import io.cdfconnect.emulator.records.RecordWrites;
import io.cdfconnect.emulator.records.StreamsApi;
import io.cdfconnect.emulator.resources.References;
import io.cdfconnect.emulator.resources.ResourceStore;
import io.cdfconnect.emulator.sequences.SequencesApi;
import io.cdfconnect.emulator.subscriptions.SubscriptionReads;
import io.cdfconnect.emulator.subscriptions.Subscriptions;
import io.cdfconnect.emulator.subscriptions.SubscriptionsApi;
import io.cdfconnect.emulator.timeseries.TimeSeriesApi;
import io.cdfconnect.emulator.units.UnitsApi;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongSupplier;

/** All APIs of one project, wired together, and the stores that tests can look into. */
final class ProjectApis {
  final Routes routes = new Routes();
  final Map<String, LongSupplier> sizes = new LinkedHashMap<>();
  final SeriesStore series;
  final ResourceStore events;
  final InstanceReads instances;
  final StreamsApi streams;
  final DatabasesApi raw;

  ProjectApis(ProjectContext context) {
    References references = new References(context);
    UnitsApi.register(routes);
    DataSetsApi.register(routes, context, references);
    new ExtractionPipelinesApi(context, references).register(routes);
    events = counted("events", EventsApi.register(routes, context, references));
    new AssetsApi(context, references).register(routes);
    counted("assets", references.assets());
    counted("files", FilesApi.register(routes, context, references));
    counted("sequences", SequencesApi.register(routes, context, references));
    ResourceStore timeSeries =
        counted("timeseries", TimeSeriesApi.register(routes, context, references));

    series = new SeriesStore(context, timeSeries);
    new DatapointWrites(context, series).register(routes);
    new DatapointReads(context, series).register(routes);
    sizes.put("datapoints", series::pointCount);

    Subscriptions subscriptions = new Subscriptions(context, series);
    series.listen(subscriptions);
    new SubscriptionsApi(context, series, references, subscriptions).register(routes);
    new SubscriptionReads(context, subscriptions).register(routes);

    Schema schema = new Schema();
    InstanceStore instanceStore = new InstanceStore(context, timeSeries);
    new SchemaApi(context, schema, instanceStore::holdsAnyIn).register(routes);
    new InstanceWrites(context, schema, instanceStore).register(routes);
    new InstanceSync(context, schema, instanceStore).register(routes);
    instances = new InstanceReads(context, schema, instanceStore);
    instances.register(routes);
    sizes.put("instances", instanceStore::size);

    streams = new StreamsApi(context);
    streams.register(routes);
    new RecordWrites(context, schema, streams).register(routes);
    new RecordReads(context, schema, streams).register(routes);
    sizes.put("records", streams::recordCount);

    raw = new DatabasesApi(context);
    raw.register(routes);
    new RowsApi(context, raw).register(routes);
    sizes.put("rows", raw::rowCount);
  }

  private ResourceStore counted(String name, ResourceStore store) {
    sizes.put(name, () -> store.all().size());
    return store;
  }
}
