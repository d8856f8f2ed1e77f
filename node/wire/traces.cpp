#include "node/wire/traces.h"

#include "node/wire/values.h"

namespace takt::wire {

void write(const RoutingRecord& record, v1::RoutingRecord& out, const NameResolver& names) {
  out.set_began(record.began.micros());
  out.set_time(record.time.micros());
  out.mutable_order()->assign(checked_text(record.order));
  if (record.asked_about) out.set_asked_about(*record.asked_about);
  out.set_chooses_operation(record.chooses_operation);
  for (const RoutingRecord::Option& option : record.options) {
    v1::RoutingRecord::Option& added = *out.add_options();
    added.mutable_operation()->assign(checked_text(option.operation));
    added.set_machine(names(option.machine));
    added.set_time(option.time.micros());
    if (option.stay) added.set_stay(option.stay->micros());
    if (option.heard) added.set_heard(*option.heard);
  }
  out.set_chosen(static_cast<std::uint32_t>(record.chosen));
}

RoutingRecord read(const v1::RoutingRecord& in, Address agent, NameResolver& names) {
  require(agent.role() == Address::Role::stage, "only a stage makes routing decisions");
  RoutingRecord record{.stage = agent.stage(),
                       .began = read_time(in.began()),
                       .time = read_time(in.time()),
                       .order = std::string(checked_text(in.order())),
                       .chooses_operation = in.chooses_operation(),
                       .chosen = in.chosen()};
  if (in.has_asked_about()) record.asked_about = in.asked_about();
  for (const v1::RoutingRecord::Option& option : in.options()) {
    record.options.push_back(
        {std::string(checked_text(option.operation())), names.machine(option.machine()),
         read_duration(option.time()),
         option.has_stay() ? std::optional(read_offset(option.stay())) : std::nullopt,
         option.has_heard() ? std::optional(option.heard()) : std::nullopt});
  }
  require(record.chosen < record.options.size(), "a routing decision chooses none of its options");
  require(record.began <= record.time, "a routing decision ends before it begins");
  return record;
}

}  // namespace takt::wire
