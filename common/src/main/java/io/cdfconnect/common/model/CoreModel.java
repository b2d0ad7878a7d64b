package io.cdfconnect.common.model;

import java.util.Set;

/** What the connectors know about Cognite's core data model, which every project has. */
public final class CoreModel {
  private static final String SPACE = "cdf_cdm";

  public static final ViewId ASSET = new ViewId(SPACE, "CogniteAsset", "v1");
  public static final ViewId TIME_SERIES = new ViewId(SPACE, "CogniteTimeSeries", "v1");
  public static final ViewId UNIT = new ViewId(SPACE, "CogniteUnit", "v1");

  /** The space that holds a node for each unit of CDF's catalog. */
  public static final String UNITS_SPACE = "cdf_cdm_units";

  /** CDF refuses a write to these. The definitions that it returns do not say so. */
  static final Set<String> READ_ONLY =
      Set.of(
          "cdf_cdm:CogniteAsset.assetHierarchy_path",
          "cdf_cdm:CogniteAsset.assetHierarchy_root",
          "cdf_cdm:CogniteAsset.assetHierarchy_path_last_updated_time",
          "cdf_cdm:CogniteFile.isUploaded",
          "cdf_cdm:CogniteFile.uploadedTime");

  private CoreModel() {}
}
