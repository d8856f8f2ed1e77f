#include <algorithm>
#include <utility>

#include "node/wire/settings.h"
#include "node/wire/values.h"

namespace takt::wire {
namespace {

using Shape = Distribution::Shape;

constexpr EnumTable<Shape, v1::Distribution::Shape, 6> kShapes{
    "distribution",
    {{{Shape::fixed, v1::Distribution::SHAPE_FIXED},
      {Shape::uniform, v1::Distribution::SHAPE_UNIFORM},
      {Shape::exponential, v1::Distribution::SHAPE_EXPONENTIAL},
      {Shape::normal, v1::Distribution::SHAPE_NORMAL},
      {Shape::lognormal, v1::Distribution::SHAPE_LOGNORMAL},
      {Shape::triangular, v1::Distribution::SHAPE_TRIANGULAR}}}};

void write_distribution(const Distribution& distribution, v1::Distribution& out) {
  out.set_shape(kShapes.write(distribution.shape));
  for (const double parameter : distribution.parameters) out.add_parameters(parameter);
}

Distribution read_distribution(const v1::Distribution& in) {
  Distribution distribution{kShapes.read(in.shape())};
  require(std::cmp_less_equal(in.parameters_size(), distribution.parameters.size()),
          "a distribution has {} parameters", in.parameters_size());
  for (const double parameter : in.parameters()) {
    require(parameter >= 0 && parameter <= kLongestTime.real(),
            "a distribution's parameter {} is out of range", parameter);
  }
  std::ranges::copy(in.parameters(), distribution.parameters.begin());
  const auto [first, second, third] = distribution.parameters;
  const bool triangular = distribution.shape == Shape::triangular;
  if (triangular || distribution.shape == Shape::uniform) {
    require(first <= second && (!triangular || second <= third),
            "a distribution's bounds are out of order");
  }
  return distribution;
}

}  // namespace

void write(const MachineProfile& profile, v1::MachineProfile& out, const Lexicon& names) {
  out.set_name(names(profile.id));
  for (const SetupRule& rule : profile.setups.rules()) {
    v1::Setup& setup = *out.add_setups();
    setup.set_stage(names(rule.stage));
    setup.set_machine(names(rule.machine));
    setup.set_from_family(names(rule.from));
    setup.set_to_family(names(rule.to));
    write_distribution(rule.time, *setup.mutable_time());
    setup.set_salt(rule.salt);
  }
  for (const Interval& interval : profile.shifts.week()) {
    v1::MachineProfile::Shift& shift = *out.add_shifts();
    shift.set_start(interval.from.micros());
    shift.set_end(interval.to.micros());
  }
}

MachineProfile read(const v1::MachineProfile& in, Lexicon& names) {
  std::vector<SetupRule> rules;
  for (const v1::Setup& setup : in.setups()) {
    rules.push_back({names.stage_or_none(setup.stage()), names.machine_or_none(setup.machine()),
                     names.family_or_none(setup.from_family()),
                     names.family_or_none(setup.to_family()), read_distribution(setup.time()),
                     setup.salt()});
  }
  std::vector<Interval> shifts;
  for (const v1::MachineProfile::Shift& shift : in.shifts()) {
    require(0 <= shift.start() && shift.start() < shift.end() && shift.end() <= kWeek.micros(),
            "the shift from {} to {} is empty, or outside the week", shift.start(), shift.end());
    shifts.push_back({read_time(shift.start()), read_time(shift.end())});
  }
  return {names.machine(in.name()), SetupTable(std::move(rules)), Calendar(shifts)};
}

}  // namespace takt::wire
