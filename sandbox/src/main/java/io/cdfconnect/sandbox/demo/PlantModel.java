package io.cdfconnect.sandbox.demo;

import io.cdfconnect.emulator.EmulatedProject;
import io.cdfconnect.emulator.ModelBuilder;

/** The data model that the examples for instances and records expect to find in CDF. */
public final class PlantModel {
  private PlantModel() {}

  /** Creates the view {@code plant:Pump/v1}. */
  public static ModelBuilder pumps(EmulatedProject cdf) {
    return new ModelBuilder(cdf, "plant")
        .container(
            "Pump",
            "node",
            "name text",
            "state enum(running,stopped)",
            "ratedFlow float64",
            "installed date",
            "station direct")
        .view("Pump", "v1", "Pump");
  }

  /** Creates the container {@code plant:Alarm}, and the stream {@code plant-alarms}. */
  public static ModelBuilder alarms(EmulatedProject cdf, boolean mutable) {
    return new ModelBuilder(cdf, "plant")
            .container(
                "Alarm",
                "record",
                "pump direct",
                "raisedAt timestamp",
                "severity enum(low,high)",
                "text text",
                "origin text")
            .stream("plant-alarms", mutable ? "BasicLiveData" : "BasicArchive");
  }
}
