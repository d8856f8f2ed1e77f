// The shortcuts for long queues must give the same answers as a pass, with much less work.

#include <gtest/gtest.h>

#include "agents/dispatch/priority_rule.h"
#include "agents/forecast/forecaster.h"
#include "agents/stage/indexed_queue.h"
#include "support/minutes.h"

namespace takt {
namespace {

Ticket drawn_ticket(Random& random) {
  return {.due = minute(random.integer(0, 200)),
          .time = minutes(random.integer(1, 9)),
          .setup = minutes(random.integer(0, 3)),
          .tooling = {random.bits(), FamilyId(random.integer(0, 3))}};
}

TEST(LongQueue, ABurstOfForecastsNeedsNoPassForEach) {
  int priorities = 0;
  const auto counted = by_priority([&](const Ticket& job, Time /*now*/) {
    ++priorities;
    return job.due.since_zero().real();
  });
  const auto plain = make_dispatch_rule({"edd"}, TimeUnit::minute, 1);
  Forecaster quick(*counted);
  Forecaster by_pass(*plain);
  const MachineProfile machine{
      .setups = SetupTable({{.time = Distribution::uniform(0, kMinute.real())}})};
  Random random(1);
  TicketQueue queue;
  constexpr int kJobs = 500;
  for (int i = 0; i < kJobs; ++i) {
    if (i == kJobs / 2) queue.erase(7);
    const Ticket job = drawn_ticket(random);
    Forecast got;
    Forecast wanted;
    quick.forecast(machine, {}, QueuedWork::in(queue), job, {}, got);
    by_pass.forecast(machine, {}, {queue.tickets(), queue.work()}, job, {}, wanted);
    ASSERT_EQ(std::tie(got.ahead, got.setup, got.backlog, got.stay),
              std::tie(wanted.ahead, wanted.setup, wanted.backlog, wanted.stay));
    queue.push(job);
  }
  EXPECT_LT(priorities, 10 * kJobs);  // A pass for each would need 125,000.
}

JobPtr job_for(MachineId machine) {
  auto product = std::make_shared<Product>();
  product->parts.push_back(
      {.operations = {{.times = {{machine, minutes(1)}}}}, .route = {Step::of_operation(0)}});
  product->derive();
  return std::make_unique<Job>(0, Order{"A", product}, 0);
}

TEST(LongQueue, AMachineFindsItsJobsBehindThoseOfAnother) {
  const auto rule = make_dispatch_rule({"edd"}, TimeUnit::minute, 2);
  IndexedQueue queue(*rule, 2);
  const MachineId idle(1);
  for (int i = 0; i < 1000; ++i) queue.insert({.due = minute(i)}, job_for(MachineId(i / 500)));
  int looked_at = 0;
  const IndexedQueue::Search search{{&idle, 1}, [&](const IndexedQueue::Entry& entry) {
                                      ++looked_at;
                                      return entry.operation->time_on(idle).has_value();
                                    }};
  std::vector<const IndexedQueue::Entry*> list;
  for (int i = 500; i < 1000; ++i) {
    queue.list_first(search, 1, list);
    ASSERT_EQ(list.at(0)->ticket.due, minute(i));
    queue.take(*list.front());
  }
  EXPECT_LE(looked_at, 1000);  // Only the first search passes over the other machine's jobs.
}

TEST(LongQueue, KeepsItsOrderWhereverJobsComeAndGo) {
  Queue queue;
  std::vector<Time> wanted;
  Random random(1);
  for (int step = 0; step < 2000; ++step) {
    if (step % 500 == 499) {
      const auto is_late = [](Time since) { return since > minute(30); };
      queue.take_each([&](const Job& job) { return is_late(job.waiting_since); }, [](JobPtr) {});
      std::erase_if(wanted, is_late);
    } else if (wanted.empty() || random.chance(0.6)) {
      auto job = std::make_unique<Job>();
      const Time since = job->waiting_since = minute(random.integer(0, 50));
      queue.insert_by_wait({.arrival = since, .time = minutes(1)}, std::move(job));
      wanted.insert(std::ranges::upper_bound(wanted, since), since);
    } else {
      const int position = random.integer(0, static_cast<int>(wanted.size()) - 1);
      ASSERT_EQ(queue.take(position)->waiting_since, wanted[position]);
      wanted.erase(wanted.begin() + position);
    }
    ASSERT_TRUE(std::ranges::equal(queue.tickets(), wanted, {}, &Ticket::arrival));
    ASSERT_EQ(queue.ticket_queue().work(), kMinute * std::ssize(wanted));
  }
}

}  // namespace
}  // namespace takt
