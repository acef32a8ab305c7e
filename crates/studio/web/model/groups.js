// Lists by key.

/** @template K, V @param {Map<K, V[]>} groups @param {K} key @param {V} value */
export function addTo(groups, key, value) {
  const group = groups.get(key);
  if (group) group.push(value);
  else groups.set(key, [value]);
}
