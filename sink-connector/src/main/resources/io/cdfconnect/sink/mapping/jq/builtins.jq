# Builtins that jackson-jq lacks, or whose version differs from jq's or takes quadratic time.
# Each starts a line with "def" and ends at the first line that ends with a semicolon.
# Names that start with an underscore are helpers, and most of those are written in Java.

def error(reason): reason | error;
def values: select(. != null);
def scalars: select(type | . != "array" and . != "object");
def iterables: select(type | . == "array" or . == "object");
def abs: fabs;
def pow10: exp10;

def range($stop): range(0; $stop; 1);
def range($start; $stop): range($start; $stop; 1);
def first(f): limit(1; f);
def isempty(f): first((f | false), true);
def any(source; test): first((source | select(test) | true), false);
def all(source; test): first((source | select(test | not) | false), true);
def IN(candidates): . as $sought | any(candidates; . == $sought);
def IN(source; candidates): any(source; IN(candidates));
def INDEX(source; key): [source | {key: (key | tostring), value: .}] | from_entries;
def INDEX(key): INDEX(.[]; key);

def recurse: ..;
def recurse(f): _descend(.; f);
def recurse(f; test): _descend(.; f | select(test));
def repeat(f): range(infinite) as $round | f;
def while(test; next): _descend(select(test); select(test) | next);
def until(test; next): _descend(select(test); select(test | not) | next);

def paths: path(.[]? | ..);
def paths(f): path(.[]? | .. | select(f));
def pick(f): . as $whole | reduce path(f) as $at (null; setpath($at; $whole | getpath($at)));
def walk(f): (if type == "object" then .[] |= walk(f) elif type == "array" then map(walk(f)) else . end) | f;
def _flat($depth): .[] | if type == "array" and $depth != 0 then _flat($depth - 1) else . end;
def _flatten($depth): [_flat($depth)];
def transpose: . as $rows | [range(map(length) | max // 0) as $column | $rows | map(.[$column])];
def _events($at):
  if (type == "array" or type == "object") and length > 0
  then keys_unsorted as $keys | ($keys[] as $key | .[$key] | _events($at + [$key])), [$at + $keys[-1:]]
  else [$at, .] end;
def tostream: _events([]);

def group_by(f): _group(map([f]));
def sort_by(f): group_by(f) | add // [];
def sort: _group(.) | add // [];
def unique: _group(.) | map(.[0]);
def min_by(f): _extreme(map([f]); false);
def max_by(f): _extreme(map([f]); true);
def min: _extreme(.; false);
def max: _extreme(.; true);

def _between($matches):
  range(($matches | length) + 1) as $i
  | .[(if $i == 0 then 0 else $matches[$i - 1] | .offset + .length end):$matches[$i].offset];
def splits($pattern; flags): _between([match($pattern; "g" + flags)]);
def _sub_impl($pattern; replacement; flags):
  [match($pattern; flags)] as $matches
  | [_between($matches)] as $kept
  | [$kept[0], (range($matches | length) as $i
      | ($matches[$i].captures | map(select(.name) | {key: .name, value: .string})
        | from_entries | first(replacement)), $kept[$i + 1])]
  | add;

def todate: todateiso8601;
def fromdate: fromdateiso8601;
