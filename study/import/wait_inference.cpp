#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report/readable.h"
#include "shop/text.h"
#include "study/import/plant_model.h"
#include "study/import/setup_inference.h"

namespace takt {
namespace {

using StagePair = std::pair<std::size_t, std::size_t>;

/// An operation whose start was recorded, with what it may have waited for.
struct StageEntry {
  const PlantModel::Step* step = nullptr;
  /// The previous operation of its order.
  const PlantModel::Step* source = nullptr;
  /// The operation of its machine that ended last before it, or null.
  const PlantModel::Step* previous = nullptr;

  StagePair stages() const { return {source->stage, step->stage}; }
  Duration delay() const { return std::max(step->span.from - source->span.to, Duration()); }
};

std::vector<StageEntry> list_entries(const PlantModel& model) {
  std::vector<StageEntry> entries;
  for (const PlantModel::Machine& machine : model.machines) {
    const PlantModel::Step* previous = nullptr;
    for (const std::size_t index : machine.steps) {
      const PlantModel::Step& step = model.steps[index];
      const PlantModel::Step* source = model.step_before(index);
      if (source != nullptr && step.operation->is_start_recorded)
        entries.push_back({&step, source, previous});
      if (previous == nullptr || step.span.to >= previous->span.to) previous = &step;
    }
  }
  return entries;
}

/// An end that was calculated from a duration ignores the time off shift, so it is found again.
Time end_of(const PlantModel::Step& step, const PlantModel& model) {
  if (step.operation->is_end_recorded) return step.span.to;
  return model.machines[step.machine].calendar.finish(step.span.from, step.work);
}

Duration in_tenths_of_minutes(Duration length) {
  return kSecond * 6 * std::llround(length / (kSecond * 6));
}

void infer_setups(const std::vector<StageEntry>& entries, PlantModel& model) {
  // A job cannot be at the next stage sooner than any job ever was.
  std::map<StagePair, Duration> shortest;
  for (const StageEntry& entry : entries) {
    Duration& least = shortest.try_emplace(entry.stages(), entry.delay()).first->second;
    least = std::min(least, entry.delay());
  }
  std::vector<std::vector<Changeover>> changeovers(model.stages.size());
  for (const StageEntry& entry : entries) {
    if (entry.previous == nullptr) continue;
    const Time free = end_of(*entry.previous, model);
    const Time start = entry.step->span.from;
    if (free > start || free < end_of(*entry.source, model) + shortest[entry.stages()]) continue;
    changeovers[entry.step->stage].push_back(
        {&entry.previous->order->product, &entry.step->order->product,
         model.machines[entry.step->machine].calendar.open_time({free, start})});
  }
  struct Visits {
    double count = 0;
    double work = 0;
    std::set<std::string_view> products;
  };
  std::vector<Visits> visits(model.stages.size());
  for (const PlantModel::Step& step : model.steps) {
    ++visits[step.stage].count;
    visits[step.stage].work += step.work.real();
    visits[step.stage].products.insert(step.order->product);
  }
  for (std::size_t i = 0; i < model.stages.size(); ++i) {
    infer_setup(std::move(changeovers[i]), Duration::nearest(visits[i].work / visits[i].count),
                visits[i].products, model.stages[i]);
    model.stages[i].setup = in_tenths_of_minutes(model.stages[i].setup);
  }
}

/// The time from the end of an operation until its job was ready for the next one.
struct WaitSample {
  Duration length;
  /// False if the machine was busy or off shift until then, so that the job may have been ready
  /// sooner.
  bool is_exact = false;
};

WaitSample sample_wait(const StageEntry& entry, const PlantModel& model) {
  constexpr Duration kSlowStartOfShift = kMinute * 15;
  const PlantModel::Stage& stage = model.stages[entry.step->stage];
  const Calendar& calendar = model.machines[entry.step->machine].calendar;
  const bool has_setup =
      stage.setup > Duration() &&
      (entry.previous == nullptr ||
       needs_setup(stage, entry.previous->order->product, entry.step->order->product));
  const Time begin = entry.step->span.from - (has_setup ? stage.setup : Duration());
  // The margin keeps a setup that was longer than usual from being taken for idle time.
  const Duration margin = stage.setup + stage.setup_spread + kMinute;
  const Interval last_part{begin - std::max(margin, kSlowStartOfShift), entry.step->span.from};
  const bool was_idle =
      entry.previous == nullptr || end_of(*entry.previous, model) + margin < begin;
  const bool is_exact = was_idle && calendar.open_time(last_part) == last_part.length();
  // The setup is only a guess, so a limit does not leave it out.
  const Duration length = (is_exact ? begin : entry.step->span.from) - end_of(*entry.source, model);
  return {length < stage.setup_spread + kMinute ? Duration() : length, is_exact};
}

struct WaitEstimate {
  Duration mean;
  Duration median;

  /// A single odd sample moves a mean, so the medians must differ too.
  bool clearly_differs_from(const WaitEstimate& other) const {
    return (mean - other.mean).abs() > other.mean / 3 &&
           (median - other.median).abs() >= other.median / 3;
  }
};

/// Uses the Kaplan-Meier estimator for left-censored samples. It is zero if few jobs waited.
WaitEstimate estimate_wait(std::vector<WaitSample> samples) {
  constexpr int kMinWaits = 5;
  constexpr double kMinShareThatWaits = 0.25;
  std::ranges::sort(samples, std::greater(), [](const WaitSample& sample) {
    return std::pair(sample.length, !sample.is_exact);
  });
  double mean = 0;
  Duration median;
  double share_left = 1;
  int waits = 0;
  for (std::size_t i = 0; i < samples.size() && samples[i].length > Duration(); ++i) {
    if (!samples[i].is_exact) continue;
    const double share = share_left / static_cast<double>(samples.size() - i);
    mean += share * samples[i].length.real();
    if (share_left > 0.5 && share_left - share <= 0.5) median = samples[i].length;
    share_left -= share;
    ++waits;
  }
  if (waits < kMinWaits || 1 - share_left < kMinShareThatWaits) return {};
  // The share that is left gets the shortest sample, as in Efron's correction.
  const Duration shortest = samples.back().length;
  return {in_tenths_of_minutes(Duration::nearest(mean) + shortest.scaled(share_left)),
          std::max(median, shortest)};
}

void note_waits(PlantModel& model) {
  std::vector<std::string> with_setups;
  for (const PlantModel::Stage& stage : model.stages) {
    if (stage.setup > Duration()) with_setups.push_back(stage.name);
  }
  if (!with_setups.empty())
    model.notes.push_back(fmt::format(
        "inferred: setups at {}, from the gaps between operations while work was waiting",
        some_names(with_setups)));
  if (model.waits.empty()) return;
  const auto& [stages, longest] =
      *std::ranges::max_element(model.waits, {}, [](const auto& wait) { return wait.second; });
  model.notes.push_back(fmt::format(
      "inferred: waits between {} of stages, written as transport; the longest is {} from {} to {}",
      count_with_noun(std::ssize(model.waits), "pair"), minutes_or_hours(longest),
      quote(model.stages[stages.first].name), quote(model.stages[stages.second].name)));
}

}  // namespace

void infer_waits(PlantModel& model) {
  constexpr int kMinExactSamplesOfPair = 8;
  const std::vector<StageEntry> entries = list_entries(model);
  infer_setups(entries, model);

  std::map<StagePair, std::vector<WaitSample>> of_pairs;
  std::vector<std::vector<WaitSample>> of_sources(model.stages.size());
  for (const StageEntry& entry : entries) {
    const WaitSample sample = sample_wait(entry, model);
    of_pairs[entry.stages()].push_back(sample);
    of_sources[entry.source->stage].push_back(sample);
  }
  std::vector<WaitEstimate> after_source(of_sources.size());
  std::ranges::transform(of_sources, after_source.begin(), estimate_wait);
  for (const auto& [stages, samples] : of_pairs) {
    // All the jobs that leave a stage give a steadier figure, unless this pair clearly differs.
    const WaitEstimate pooled = after_source[stages.first];
    const WaitEstimate own =
        std::ranges::count_if(samples, &WaitSample::is_exact) < kMinExactSamplesOfPair
            ? pooled
            : estimate_wait(samples);
    const Duration wait = (own.clearly_differs_from(pooled) ? own : pooled).mean;
    if (wait > Duration()) model.waits[stages] = wait;
  }
  note_waits(model);
}

}  // namespace takt
