# PI Web API: one value, a stream's Items, a stream set or channel message, or stream updates.

def is_value: type == "object" and has("Timestamp");
def is_summary: type == "object" and has("Type") and (.Value | is_value);
def is_stream:
  type == "object" and ((.Items // .Events | type) == "array" or (.Value | is_value))
  and (is_summary | not);

# Each stream as {name, path, webId, unit, entries}. The key names one that is alone in its message.
def streams:
  (if type == "array" then {Items: .} else . end)
  | (if is_stream and any(.Items | arrays | .[]; is_stream) then .Items else [.] end)
  | (if length == 1 then $key else null end) as $fallback
  | .[] | (objects // {}) as $head
  | {
      name: ($head | .Name // .SourceName // $fallback),
      path: ($head | .Path // .SourcePath),
      webId: ($head | .WebId // .Source),
      unit: $head.UnitsAbbreviation,
      entries: (if is_stream then .Items // .Events // [.Value] else [.] end
        + [$head | select(is_stream and (.Errors // .Exception // []) != []) | {Errors, Exception}])
    };

def flag($name):
  .[$name] | if . == null or type == "boolean" then . else error("PI's \($name) must be a boolean") end;

def item($stream; $id):
  (if is_summary then .Type else null end) as $summary
  | (if is_summary then .Value else . end)
  | if is_value and (.Action == "Delete" or .Action == "Refresh")
    then error("The PI update at \(.Timestamp) is a \(.Action), not a reading")
    elif is_value and (has("Value") or .Good == false) then .
    else error((objects | .Errors // .Exception | values | "PI Web API reports \(.)")
      // "The message is not from PI Web API: it needs values with a Timestamp and a Value")
    end
  | (flag("Good") == false or (.Errors // []) != [] or any(.Value | objects; .IsSystem)) as $bad
  # The number of a system state and the text of an error are not readings.
  | (.Value | if $bad and (type == "string" or type == "object") then null
      elif type == "object" and has("Name") and has("Value") then .Value else . end) as $value
  | {
      externalId: (if $summary and ($id | type) == "string" then "\($id);\($summary)" else $id end),
      timestamp: .Timestamp,
      value: $value,
      status: (if $bad or $value == null then "Bad"
        elif flag("Questionable") then "Uncertain" else "Good" end),
      unit: ([.UnitsAbbreviation, $stream.unit | strings | select(. != "")] | .[0]),
      isString: ($value | (strings | . != "NaN" and . != "Infinity" and . != "-Infinity") // null),
      name: $stream.name,
      path: $stream.path,
      webId: $stream.webId
    };

# Passes items on, and raises the first reason last, so that an odd reading spares the others.
def errors_last(outputs):
  foreach (outputs, null) as $next (null; . // if ($next | type) == "string" then $next else null end;
    if $next == null then strings | error(.) else $next | objects end);

[streams]
# Attributes of different elements often share a name. The mapping refuses an object as their id,
# and shows its fields as the reason, unless cdf.external.id names the series in another way.
| [group_by(.name)[] | select(length > 1)
    | select(.[0].name == null or (map(.path // .webId) | unique | length > 1)) | .[0].name] as $shared
| errors_last(.[] as $stream
    | (if any($shared[]; . == $stream.name)
       then {"Name is not unique": null, "set cdf.external.id to the item's path or webId": null}
       else $stream.name end) as $id
    | $stream.entries[] | try item($stream; $id) catch .)
