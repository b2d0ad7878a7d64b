# SenML (RFC 8428) in JSON: an array of records, whose base fields hold until they are replaced.

def base: with_entries(select(.key == ("bn", "bt", "bu", "bv", "bs")));

def typed($field; $kind):
  .[$field]
  | if . == null or type == $kind then . else error("SenML's \($field) must be a \($kind)") end;

# Each part is rounded to microseconds, or the sum could fall just short of its millisecond.
def micros: (. // 0) * 1e6 + 0.5 | floor;

# The time as ISO text. Under 2^28 seconds it is relative to Kafka's timestamp.
def time:
  (typed("bt"; "number") | micros) + (typed("t"; "number") | micros)
  | if . >= 268435456e6 then .
    else . + 1000 * ($timestamp // error("A relative SenML time needs a Kafka timestamp"))
    end
  | (. / 1000 | floor)
  | if . < 0 or . >= 4102444800000 then error("A SenML time must be in seconds from 1970 to 2099")
    else (. / 1000 | floor | todateiso8601 | .[:19]) + "." + (. % 1000 + 1000 | tostring | .[1:]) + "Z"
    end;

def items:
  (typed("bn"; "string") + typed("n"; "string") // "") as $name
  | if $name == "" then error("A SenML record needs a name, in bn or n") else . end
  | typed("bv"; "number") as $bv
  | [(typed("v"; "number") | values | $bv + .), typed("vb"; "boolean"), typed("vs", "vd"; "string")
      | values] as $given
  | (if $given == [] and .s == null then [$bv | values] else $given end) as $values
  | (typed("bs"; "number") + typed("s"; "number")) as $sum
  | if ($values | length) > 1 or ($values == [] and $sum == null)
    then error("The SenML record \($name) needs one of v, vs, vb and vd, or a sum") else . end
  | {externalId: $name, timestamp: time, status: null, name: $name} as $item
  | (.u // .bu) as $unit
  | ($values[] | $item + {value: ., unit: $unit, isString: ((strings | true) // null)}),
    # A sum is another quantity than the value, so it has a series of its own.
    ($sum | values | $item + {externalId: "\($name);sum", value: .});

# Passes items on, and raises the first reason last, so that an odd reading spares the others.
def errors_last(outputs):
  foreach (outputs, null) as $next (null; . // if ($next | type) == "string" then $next else null end;
    if $next == null then strings | error(.) else $next | objects end);

if type != "array" or any(.[]; type != "object")
then error("The message is not SenML: it is not an array of records")
elif any(.[] | keys[]; endswith("_"))
then error("The SenML pack has a field that ends in _, which a reader must understand")
# Version 26 only adds the secondary units (RFC 9100).
elif any(.[].bver | values; . > 10 and . != 26)
then error("The SenML pack has a bver that is newer than version 10")
else
  errors_last(foreach .[] as $record ({}; . + ($record | base);
    select($record | keys - ["bn", "bt", "bu", "bv", "bs", "bver"] != [])
    | . + $record | try items catch .))
end
