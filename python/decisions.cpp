#include "python/decisions.h"

#include <fmt/core.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>

#include <cmath>
#include <string>

namespace takt::python {
namespace {

using embed::KnownJob;
using embed::PooledJob;
using embed::QueuedJob;
using embed::RoutingOption;

struct ReceivedFeedback {
  embed::KnownJobPtr job;  ///< Any job, for its scenario.
  Feedback feedback;
};

template <typename Item>
const KnownJob& job_of(const Item& item) {
  return *item.job;
}
const KnownJob& job_of(const RoutingDecision& self) {
  return *self.choice.job;
}
const KnownJob& job_of(const DispatchDecision& self) {
  return *self.choice.queue.front().job;
}
const KnownJob& job_of(const ReleaseDecision& self) {
  return *self.choice.pool->front().job;
}

// Each of these turns a C++ value into what Python sees. Times are floats in the scenario's unit.
double shown(Duration length, const Scenario& scenario) {
  return length / length_of(scenario.unit);
}
double shown(Time time, const Scenario& scenario) {
  return time == kNever ? HUGE_VAL : shown(time.since_zero(), scenario);
}
template <typename Id>
nb::object name_or_none(Id id, const NameTable<Id>& names) {
  return id ? nb::cast(names[id]) : nb::none();
}
nb::object shown(StageId id, const Scenario& scenario) {
  return name_or_none(id, scenario.names.stages);
}
nb::object shown(MachineId id, const Scenario& scenario) {
  return name_or_none(id, scenario.names.machines);
}
nb::object shown(FamilyId id, const Scenario& scenario) {
  return name_or_none(id, scenario.names.families);
}
nb::object shown(Quantity quantity, const Scenario& /*scenario*/) {
  return quantity.is_whole() ? nb::cast(quantity.rounded_up()) : nb::cast(quantity.real());
}
template <typename Plain>
Plain shown(Plain value, const Scenario& /*scenario*/) {
  return value;
}

/// Adds read-only attributes to a Python class, and a `repr` that lists the main ones.
template <typename Self>
class Attributes {
 public:
  Attributes(nb::module_& module, const char* name, std::vector<const char*> listed)
      : type_(module, name, nb::is_final()) {
    type_.def("__repr__", [name, listed = std::move(listed)](nb::handle self) {
      std::string text;
      for (const char* each : listed) {
        if (!nb::hasattr(self, each)) continue;
        text += fmt::format("{}{}={}", text.empty() ? "" : ", ", each,
                            nb::repr(self.attr(each)).c_str());
      }
      return fmt::format("{}({})", name, text);
    });
  }

  template <typename Get>
  Attributes& add(const char* name, Get get) {
    type_.def_prop_ro(name, [get](Self& self) { return shown(get(self), *job_of(self).scenario); });
    return *this;
  }

  Attributes& add_order() {
    const auto order = [](Self& self) -> const Order& { return *job_of(self).order; };
    add("order", [=](Self& self) { return order(self).id; });
    add("product",
        [=](Self& self) { return job_of(self).scenario->product_name(*order(self).product); });
    add("part", [](Self& self) {
      const std::string& path = job_of(self).part().path;
      return path.substr(0, path.rfind('/'));
    });
    add("arrival", [=](Self& self) { return order(self).arrival; });
    add("due", [=](Self& self) { return order(self).due; });
    add("quantity", [=](Self& self) { return order(self).terms.quantity; });
    add("early_cost", [=](Self& self) { return order(self).terms.early_cost; });
    return add("late_cost", [=](Self& self) { return order(self).terms.late_cost; });
  }

  Attributes& add_clock() {
    add("time", [](Self& self) { return self.choice.now; });
    return add("microseconds",
               [](Self& self) { return length_of(job_of(self).scenario->unit).micros(); });
  }

  nb::class_<Self>& type() { return type_; }

 private:
  nb::class_<Self> type_;
};

template <typename Item>
nb::object tuple_of(const std::vector<Item>& items) {
  nb::object tuple = nb::steal(PyTuple_New(std::ssize(items)));
  if (!tuple.is_valid()) throw nb::python_error();
  for (Py_ssize_t i = 0; i < std::ssize(items); ++i)
    PyTuple_SET_ITEM(tuple.ptr(), i, nb::cast(items[i], nb::rv_policy::copy).release().ptr());
  return tuple;
}

template <typename Item>
nb::object cached_tuple(nb::object& cache, const std::vector<Item>& items) {
  if (!cache.is_valid()) cache = tuple_of(items);
  return cache;
}

Duration read_length(double value, const KnownJob& job) {
  const double micros = value * length_of(job.scenario->unit).real();
  if (std::abs(micros) <= kLongestTime.real()) return Duration::nearest(micros);
  throw nb::value_error(fmt::format("{} is not a time within 10,000 years", value).c_str());
}

const RoutingOption& with_forecast(const RoutingOption& self) {
  if (self.forecast) return self;
  throw nb::attribute_error("this needs the machine's forecast; leave out forecasts=False");
}

void bind_routing(nb::module_& module) {
  using Self = const RoutingOption&;
  const auto operation = [](Self self) -> const Operation& {
    return self.job->part().operations[self.option.operation];
  };
  Attributes<RoutingOption>(module, "Option", {"operation", "machine", "time", "stay"})
      .add("machine", [](Self self) { return self.option.machine; })
      .add("operation", [](Self self) { return self.job->part().full_name(self.option.operation); })
      .add("stage", [=](Self self) { return operation(self).stage; })
      .add("family", [=](Self self) { return operation(self).family; })
      .add("time", [](Self self) { return self.option.time; })
      .add("mean_time", [=](Self self) { return operation(self).mean_time; })
      .add("stay", [](Self self) { return with_forecast(self).option.stay; })
      .add("backlog", [](Self self) { return with_forecast(self).option.backlog; })
      .add("overhead", [](Self self) { return with_forecast(self).option.overhead; })
      .add("ahead", [](Self self) { return with_forecast(self).forecast->ahead; })
      .add("setup", [](Self self) { return with_forecast(self).forecast->setup; })
      .add("repair", [](Self self) { return with_forecast(self).forecast->repair; })
      .add("broken", [](Self self) { return with_forecast(self).forecast->broken; })
      .add("work_after", [](Self self) { return self.option.remaining_work.work; })
      .add("operations_after", [](Self self) { return self.option.remaining_work.operations; })
      .add("next_stage", [](Self self) { return self.option.remaining_work.next; })
      .add("next_time", [](Self self) { return self.option.remaining_work.next_time; });

  using Received = const ReceivedFeedback&;
  Attributes<ReceivedFeedback>(module, "Feedback", {"next_stage", "operations_after", "delay"})
      .add("machine", [](Received self) { return self.feedback.machine; })
      .add("next_stage", [](Received self) { return self.feedback.next; })
      .add("operations_after", [](Received self) { return self.feedback.operations; })
      .add("delay", [](Received self) { return self.feedback.delay; });

  Attributes<RoutingDecision>(module, "RoutingDecision", {"time", "stage", "order", "options"})
      .add_clock()
      .add_order()
      .add("stage", [](RoutingDecision& self) { return self.choice.stage; })
      .add("chooses_operation", [](RoutingDecision& self) { return self.choice.chooses_operation; })
      .add("options",
           [](RoutingDecision& self) { return cached_tuple(self.options, self.choice.options); })
      .add("feedback",
           [](RoutingDecision& self) {
             std::vector<ReceivedFeedback> all;
             all.reserve(self.choice.feedback.size());
             for (const Feedback& each : self.choice.feedback)
               all.push_back({self.choice.job, each});
             return tuple_of(all);
           })
      .type()
      .def("send_feedback",
           [](RoutingDecision& self, double delay) {
             self.answer.feedback = read_length(delay, job_of(self));
           })
      .def("send_forecast", [](RoutingDecision& self, double remaining) {
        self.answer.remaining = read_length(remaining, job_of(self));
      });
}

void bind_dispatch(nb::module_& module) {
  using Self = const QueuedJob&;
  Attributes<QueuedJob>(module, "QueuedJob", {"order", "stage", "time", "setup", "due"})
      .add_order()
      .add("stage", [](Self self) { return self.ticket.tooling.stage; })
      .add("family", [](Self self) { return self.ticket.tooling.family; })
      .add("time", [](Self self) { return self.ticket.time; })
      .add("setup", [](Self self) { return self.ticket.setup; })
      .add("mean_time", [](Self self) { return self.ticket.mean_time; })
      .add("work_left", [](Self self) { return self.ticket.work_left; })
      .add("total_work", [](Self self) { return self.ticket.total_work; })
      .add("operations_left", [](Self self) { return self.ticket.operations_left; })
      .add("next_stage", [](Self self) { return self.ticket.next_stage; })
      .add("next_time", [](Self self) { return self.ticket.next_time; })
      .add("next_queue", [](Self self) {
        if (self.has_next_queue) return self.ticket.next_queue;
        throw nb::attribute_error("the stages must publish this; use Rule(..., next_queue=True)");
      });

  using Role = Address::Role;
  Attributes<DispatchDecision>(module, "DispatchDecision", {"time", "stage", "machine", "queue"})
      .add_clock()
      .add("stage",
           [](DispatchDecision& self) {
             const Address owner = self.choice.owner;
             return owner.role() == Role::stage ? owner.stage() : StageId();
           })
      .add("machine",
           [](DispatchDecision& self) {
             const Address owner = self.choice.owner;
             return owner.role() == Role::machine ? owner.machine() : MachineId();
           })
      .add("hypothetical", [](DispatchDecision& self) { return self.choice.is_hypothetical; })
      .add("queue",
           [](DispatchDecision& self) { return cached_tuple(self.queue, self.choice.queue); });
}

void bind_release(nb::module_& module) {
  const auto work = [](const PooledJob& self) {
    return self.job->part().own + self.job->part().after;
  };
  Attributes<PooledJob>(module, "PooledJob", {"order", "arrival", "due", "work_left"})
      .add_order()
      .add("work_left", [=](const PooledJob& self) { return work(self).time; })
      .add("operations_left", [=](const PooledJob& self) { return work(self).operations; });

  Attributes<ReleaseDecision>(module, "ReleaseDecision", {"time", "on_floor", "pool"})
      .add_clock()
      .add("on_floor", [](ReleaseDecision& self) { return self.choice.on_floor; })
      .add("more_orders", [](ReleaseDecision& self) { return self.choice.has_more_orders; })
      .add("pool", [](ReleaseDecision& self) { return cached_tuple(self.pool, *self.choice.pool); })
      .type()
      .def("wake_at", [](ReleaseDecision& self, double time) {
        // Rounding must not turn a later time into the present, where the rule would loop.
        const Scenario& scenario = *job_of(self).scenario;
        const Time at =
            std::max(Time(read_length(time, job_of(self))), self.choice.now + Duration(1));
        if (time <= shown(self.choice.now, scenario))
          throw nb::value_error(
              fmt::format("wake_at({}) is not after decision.time", time).c_str());
        self.wake = std::min(self.wake.value_or(at), at);
      });
}

}  // namespace

void bind_decisions(nb::module_& module) {
  bind_routing(module);
  bind_dispatch(module);
  bind_release(module);
}

}  // namespace takt::python
