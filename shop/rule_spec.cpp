#include "shop/rule_spec.h"

#include <fmt/core.h>

#include <algorithm>

#include "shop/check.h"
#include "shop/distribution.h"
#include "shop/text.h"

namespace takt {
namespace {

InputError bad_value(const Parameter& parameter, const std::string& remedy) {
  return {parameter.location,
          fmt::format("{} cannot be {}; {}", parameter.key, quote(parameter.value), remedy)};
}

}  // namespace

std::string RuleSpec::text() const {
  std::string list;
  for (const Parameter& parameter : parameters) {
    list += fmt::format("{}{} {}", list.empty() ? "" : ", ", parameter.key, parameter.value);
  }
  return list.empty() ? name : fmt::format("{} ({})", name, list);
}

const Parameter* ParameterReader::find(std::string_view key) {
  if (std::ranges::find(asked_, key) == asked_.end()) asked_.emplace_back(key);
  const auto found = std::ranges::find(spec_->parameters, key, &Parameter::key);
  return found == spec_->parameters.end() ? nullptr : &*found;
}

double ParameterReader::number(std::string_view key, double default_value, double min, double max) {
  const Parameter* given = find(key);
  if (given == nullptr) return default_value;
  const auto value = parse_number(given->value);
  if (!value || *value < min || *value > max) {
    throw bad_value(*given, fmt::format("write a number from {} to {}", min, max));
  }
  return *value;
}

int ParameterReader::integer(std::string_view key, int default_value, int min, int max) {
  const Parameter* given = find(key);
  if (given == nullptr) return default_value;
  const auto value = parse_integer(given->value);
  if (!value || *value < min || *value > max) {
    throw bad_value(*given, fmt::format("write a whole number from {} to {}", min, max));
  }
  return static_cast<int>(*value);
}

Duration ParameterReader::time(std::string_view key, double default_value) {
  const Parameter* given = find(key);
  if (given == nullptr) return length_of(unit_).scaled(default_value);
  return read_duration(given->value, unit_, given->location);
}

Duration ParameterReader::positive_time(std::string_view key, double default_value) {
  const Duration value = time(key, default_value);
  if (value != Duration()) return value;
  const Parameter* given = find(key);
  TAKT_CHECK(given != nullptr, "the default of a positive time is above 0");
  throw bad_value(*given, "write a time above 0");
}

std::string ParameterReader::word(std::string_view key, const std::vector<std::string>& words) {
  const Parameter* given = find(key);
  if (given == nullptr) return words.front();
  if (std::ranges::find(words, given->value) == words.end()) {
    throw bad_value(*given, suggest(given->value, words));
  }
  return given->value;
}

void ParameterReader::finish() const {
  for (const Parameter& parameter : spec_->parameters) {
    if (std::ranges::find(asked_, parameter.key) != asked_.end()) continue;
    throw InputError(
        parameter.location,
        fmt::format("{} has no parameter {}; {}", quote(spec_->name), quote(parameter.key),
                    asked_.empty() ? "it takes none" : suggest(parameter.key, asked_)));
  }
}

InputError unknown_rule(const RuleSpec& spec, std::string_view kind,
                        const std::vector<std::string>& known) {
  return {spec.location,
          fmt::format("unknown {} {}; {}", kind, quote(spec.name), suggest(spec.name, known))};
}

}  // namespace takt
