#include "node/wire/plans.h"

#include <utility>

#include "node/wire/jobs.h"
#include "node/wire/values.h"

namespace takt::wire {

void write_body(const Programme& programme, v1::Letter& letter, Context& context) {
  v1::Programme& out = *letter.mutable_programme();
  out.set_version(programme.version);
  if (programme.grace) out.set_grace(programme.grace->micros());
  for (const Itinerary& itinerary : *programme.itineraries) {
    v1::Programme::Itinerary& written = *out.add_itineraries();
    written.set_order(itinerary.job.order);
    written.set_part(itinerary.job.part);
    for (const Itinerary::Visit& visit : itinerary.visits) {
      v1::Programme::Visit& step = *written.add_visits();
      step.set_operation(visit.operation);
      step.set_machine(context.names(visit.machine));
      step.set_start(visit.start.micros());
      step.set_turn(visit.turn);
    }
  }
}

Programme read(const v1::Programme& in, NameResolver& names) {
  auto all = std::make_shared<std::vector<Itinerary>>();
  for (const v1::Programme::Itinerary& written : in.itineraries()) {
    require(all->empty() || std::pair(all->back().job.order, all->back().job.part) <
                                std::pair(written.order(), written.part()),
            "a programme's itineraries are out of order");
    Itinerary& itinerary = all->emplace_back(Itinerary{{written.order(), written.part()}});
    for (const v1::Programme::Visit& step : written.visits())
      itinerary.visits.push_back(
          {step.operation(), names.machine(step.machine()), read_time(step.start()), step.turn()});
  }
  return {in.version(), in.has_grace() ? std::optional(read_duration(in.grace())) : std::nullopt,
          all};
}

void write_body(const Underway& underway, v1::Letter& letter, Context& context) {
  v1::Underway& out = *letter.mutable_underway();
  out.set_order(underway.job.order);
  out.set_part(underway.job.part);
  out.set_done(underway.done);
  out.set_takes(underway.takes.micros());
  write(*underway.plan, *out.mutable_plan(), context.names);
}

Underway read(const v1::Underway& in, NameResolver& names) {
  return {{in.order(), in.part()},
          in.done(),
          read_duration(in.takes()),
          std::make_shared<const std::vector<Assignment>>(read(in.plan(), names))};
}

}  // namespace takt::wire
