package io.cdfconnect.sandbox.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Writer;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Properties;
import javax.management.JMException;
import javax.management.JMRuntimeException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import javax.management.openmbean.CompositeData;

/**
 * The main class of every child JVM: runs the real main class, and halts when standard input ends.
 * The operating system closes that pipe however the parent dies, kill -9 included.
 *
 * <p>Each line on the pipe, {@code <MBean pattern> TAB <file>}, asks for MBean attributes, which
 * saves opening a JMX port. This one class file is all that a child gets of the sandbox, so it must
 * use no other, nested ones included.
 */
public final class Tether {
  private Tether() {}

  public static void main(String[] args) throws ReflectiveOperationException {
    Thread listener = new Thread(Tether::listen, "sandbox-tether");
    listener.setDaemon(true);
    listener.start();
    Object rest = Arrays.copyOfRange(args, 1, args.length);
    Class.forName(args[0]).getMethod("main", String[].class).invoke(null, rest);
  }

  private static void listen() {
    try (BufferedReader parent = new BufferedReader(new InputStreamReader(System.in, UTF_8))) {
      for (String line = parent.readLine(); line != null; line = parent.readLine()) {
        String[] request = line.split("\t", 2);
        writeAttributes(new ObjectName(request[0]), Path.of(request[1]));
      }
    } catch (IOException | JMException e) {
      System.err.println("Lost touch with the sandbox: " + e);
    } finally {
      Runtime.getRuntime().halt(1);
    }
  }

  private static void writeAttributes(ObjectName pattern, Path file) throws IOException {
    MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    Properties values = new Properties();
    for (ObjectName bean : server.queryNames(pattern, null)) {
      try {
        for (MBeanAttributeInfo attribute : server.getMBeanInfo(bean).getAttributes()) {
          String name = attribute.getName();
          add(values, bean + "\t" + name, server.getAttribute(bean, name));
        }
      } catch (JMException | JMRuntimeException e) {
        // A task that stops takes its MBeans with it.
        System.err.println("Could not read " + bean + ": " + e);
      }
    }
    Path unfinished = Path.of(file + ".part");
    try (Writer out = Files.newBufferedWriter(unfinished)) {
      values.store(out, null);
    }
    Files.move(unfinished, file, StandardCopyOption.ATOMIC_MOVE);
  }

  private static void add(Properties values, String name, Object value) {
    if (value instanceof CompositeData parts) {
      for (String part : parts.getCompositeType().keySet()) {
        add(values, name + "." + part, parts.get(part));
      }
    } else {
      values.setProperty(name, String.valueOf(value));
    }
  }
}
