package io.cdfconnect.common.metrics;

import java.lang.management.ManagementFactory;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import javax.management.Attribute;
import javax.management.AttributeList;
import javax.management.AttributeNotFoundException;
import javax.management.DynamicMBean;
import javax.management.JMException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanInfo;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import javax.management.ReflectionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Shows a task's metrics in JMX directly: Connect's own plugin metrics need a 4.1 worker. */
public final class MetricsBean implements DynamicMBean, AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(MetricsBean.class);

  /** A task that is slow to stop must not take its successor's bean with it. */
  private static final Map<String, MetricsBean> OWNERS = new ConcurrentHashMap<>();

  private record Metric(String description, LongSupplier value) {}

  private final Map<String, Metric> metrics = new LinkedHashMap<>();
  private final String name;

  private MetricsBean(String name, TaskMetrics source) {
    this.name = name;
    for (Counter counter : Counter.values()) {
      metrics.put(nameOf(counter), new Metric(counter.description(), () -> source.get(counter)));
    }
    for (Gauge gauge : Gauge.values()) {
      metrics.put(nameOf(gauge), new Metric(gauge.description(), () -> source.get(gauge)));
    }
  }

  public static MetricsBean register(String connector, int task, TaskMetrics metrics) {
    // Quoted only where needed, as in the names of Connect's own metrics.
    String label = connector.matches("[\\w%. \\t-]*") ? connector : ObjectName.quote(connector);
    String name = "io.cdfconnect:type=task-metrics,connector=%s,task=%s".formatted(label, task);
    MetricsBean bean = new MetricsBean(name, metrics);
    synchronized (OWNERS) {
      OWNERS.put(name, bean);
      bean.publish(true);
    }
    return bean;
  }

  @Override
  public void close() {
    synchronized (OWNERS) {
      if (OWNERS.remove(name, this)) {
        publish(false);
      }
    }
  }

  private void publish(boolean shown) {
    MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    try {
      ObjectName objectName = new ObjectName(name);
      if (server.isRegistered(objectName)) {
        server.unregisterMBean(objectName);
      }
      if (shown) {
        server.registerMBean(this, objectName);
      }
    } catch (JMException e) {
      log.warn("Could not update the JMX bean {}", name, e);
    }
  }

  private static String nameOf(Enum<?> metric) {
    return metric.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  @Override
  public Object getAttribute(String attribute) throws AttributeNotFoundException {
    Metric metric = metrics.get(attribute);
    if (metric == null) {
      throw new AttributeNotFoundException(attribute);
    }
    return metric.value().getAsLong();
  }

  @Override
  public AttributeList getAttributes(String[] attributes) {
    AttributeList values = new AttributeList();
    for (String attribute : attributes) {
      Metric metric = metrics.get(attribute);
      if (metric != null) {
        values.add(new Attribute(attribute, metric.value().getAsLong()));
      }
    }
    return values;
  }

  @Override
  public MBeanInfo getMBeanInfo() {
    MBeanAttributeInfo[] attributes =
        metrics.entrySet().stream()
            .map(
                e ->
                    new MBeanAttributeInfo(
                        e.getKey(), "long", e.getValue().description(), true, false, false))
            .toArray(MBeanAttributeInfo[]::new);
    return new MBeanInfo(getClass().getName(), "A CDF task", attributes, null, null, null);
  }

  @Override
  public void setAttribute(Attribute attribute) throws AttributeNotFoundException {
    throw new AttributeNotFoundException(attribute.getName() + " is read-only");
  }

  @Override
  public AttributeList setAttributes(AttributeList attributes) {
    return new AttributeList();
  }

  @Override
  public Object invoke(String action, Object[] params, String[] signature)
      throws ReflectionException {
    throw new ReflectionException(new NoSuchMethodException(action));
  }
}
