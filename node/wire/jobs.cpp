#include "node/wire/jobs.h"

#include <algorithm>

#include "node/wire/routes.h"

namespace takt::wire {
namespace {

using Mark = RouteState::Mark;

constexpr EnumTable<Mark, v1::Job::Mark, 3> kMarks{"mark",
                                                   {{{Mark::open, v1::Job::MARK_OPEN},
                                                     {Mark::done, v1::Job::MARK_DONE},
                                                     {Mark::dropped, v1::Job::MARK_DROPPED}}}};

void write_work(const Work& work, v1::Part::Work& out) {
  out.set_time(work.time.micros());
  out.set_operations(work.operations);
}

Work read_work(const v1::Part::Work& in) {
  require(in.operations() >= 0 && in.operations() <= static_cast<double>(kMaxFrameBytes),
          "{} is not a number of operations", in.operations());
  return {read_duration(in.time()), in.operations()};
}

std::string encode_part(const Part& part, const NameResolver& names) {
  v1::Part out;
  write_route(part, *out.mutable_route(), names);
  out.mutable_path()->assign(checked_text(part.path));
  if (part.joins != kNoPart) {
    out.mutable_join()->set_part(part.joins);
    out.mutable_join()->set_stage(names(part.join_stage));
  }
  out.set_awaited(part.awaited);
  write_work(part.before, *out.mutable_before());
  write_work(part.after, *out.mutable_after());
  out.set_order_work(part.order_work.micros());
  write_rates(part, out);
  return serialize(out);
}

std::shared_ptr<const Part> decode_part(const std::string& bytes, NameResolver& names) {
  const auto in = parse<v1::Part>(bytes);
  auto part = std::make_shared<Part>();
  part->path = checked_text(in.path());
  if (in.has_join()) {
    part->joins = in.join().part();
    part->join_stage = names.stage(in.join().stage());
  }
  part->awaited = in.awaited();
  part->before = read_work(in.before());
  part->after = read_work(in.after());
  part->order_work = read_duration(in.order_work());
  read_rates(in, *part);
  Duration work;
  add_work(work, part->before.time);
  add_work(work, part->after.time);
  read_route(in.route(), *part, names, work);
  require(part->is_job(), "a job has no route");
  require_drawn(*part);
  part->derive_route();
  return part;
}

void check_progress(const Job& job) {
  const Part& part = *job.part;
  const RouteState& state = job.state;
  require(state.marks.size() == RouteState(part).marks.size(),
          "a job's {} marks do not fit its route", state.marks.size());
  require(state.fits(part), "a job's count of {} finished operations does not fit its route",
          state.done);
  require(job.operation == kNoOperation || state.is_ready(part, job.operation),
          "a job's operation {} is not one that can come next", job.operation);
}

/// Checks that the job's fixed route is a valid path through its route.
void check_fixed_route(const Job& job) {
  const Part& part = *job.part;
  RouteState state(part);
  for (const auto& [operation, machine] : job.plan) {
    require(state.is_ready(part, operation), "a job's plan has operation {} out of sequence",
            operation);
    require(!machine || part.operations[operation].time_on(machine).has_value(),
            "a job's plan gives operation {} to a machine that cannot do it", operation);
    state.pass(part, operation);
  }
}

void check(const Job& job) {
  check_progress(job);
  check_fixed_route(job);
  require(job.attempt >= 1, "a job's attempts count from 1");
  require(!job.doubted_at || job.operation != kNoOperation, "a job in doubt has no operation");
  require(job.holds >= 1, "a job stands for at least itself");
  require(job.awaited <= job.part->awaited, "a job awaits {} parts, and has only {}", job.awaited,
          job.part->awaited);
  require(job.part->joins == kNoPart || job.part->joins < job.id.part,
          "a job joins part {}, which is not above it", job.part->joins);
}

}  // namespace

void write(const std::vector<Mark>& marks, WireMarks& out) {
  for (const Mark mark : marks) out.Add(kMarks.write(mark));
}

std::vector<Mark> read(const WireMarks& in) {
  std::vector<Mark> marks;
  marks.reserve(in.size());
  for (const int mark : in) marks.push_back(kMarks.read(mark));
  return marks;
}

void write(const std::vector<Assignment>& plan, WirePlan& out, const NameResolver& names) {
  for (const Assignment& assignment : plan) {
    v1::Job::Assignment& written = *out.Add();
    written.set_operation(assignment.operation);
    written.set_machine(names(assignment.machine));
  }
}

std::vector<Assignment> read(const WirePlan& in, NameResolver& names) {
  std::vector<Assignment> plan;
  for (const v1::Job::Assignment& assignment : in)
    plan.push_back({assignment.operation(), names.machine_or_none(assignment.machine())});
  return plan;
}

void write(const Job& job, v1::Job& out, Context& context) {
  const NameResolver& names = context.names;
  out.set_order(job.id.order);
  out.mutable_order_id()->assign(checked_text(job.order_id));
  out.set_part_index(job.id.part);
  out.set_key(job.key);
  out.set_product(names(job.product));
  out.set_arrival(job.arrival.micros());
  write_due(job.due, out);
  out.set_early_cost(job.early_cost);
  out.set_late_cost(job.late_cost);
  out.set_part(context.parts.bytes_of(job.part, [&] { return encode_part(*job.part, names); }));

  out.set_done(job.state.done);
  write(job.state.marks, *out.mutable_marks());
  for (const Time end : job.latest_ends) out.add_latest_ends(end.micros());
  if (job.operation != kNoOperation) out.set_operation(job.operation);
  out.set_attempt(job.attempt);
  write(job.plan, *out.mutable_plan(), names);
  out.set_plan_version(job.plan_version);
  write_quantity(job.quantity, out);
  write_yield(job.yield, out);
  out.set_revision(job.revision);
  out.set_paused(job.paused);

  out.set_awaited(job.awaited);
  out.set_holds(job.holds);
  for (const Origin& origin : job.origins) {
    v1::Job::Origin& written = *out.add_origins();
    written.set_stage(names(origin.stage));
    written.set_machine(names(origin.machine));
    written.set_left(origin.left.micros());
    written.set_next_stage(names(origin.next));
    written.set_operations(origin.operations);
  }
  out.set_waiting_since(job.waiting_since.micros());
  out.set_returned(job.returned);
  out.set_must_stay(job.must_stay);
  if (job.rework) out.set_rework(job.rework->micros());
  out.set_legs(job.legs);
  out.set_keeper(names(job.keeper));
  out.set_receipt(job.receipt);
  write_urgency(job.urgency, out);
  out.set_doubted_at(names(job.doubted_at));
  if (job.unverified_from) out.set_unverified_from(*job.unverified_from);
}

JobPtr read(const v1::Job& in, Context& context) {
  NameResolver& names = context.names;
  auto job = std::make_unique<Job>();
  job->id.order = in.order();
  job->order_id = checked_text(in.order_id());
  job->id.part = in.part_index();
  job->key = in.key();
  job->product = names.product_or_none(in.product());
  job->arrival = read_time(in.arrival());
  job->due = read_due(in);
  job->early_cost = read_number(in.early_cost());
  job->late_cost = read_number(in.late_cost());
  job->part = context.parts.value_of(in.part(), [&] { return decode_part(in.part(), names); });

  job->state.done = in.done();
  job->state.marks = read(in.marks());
  for (const std::int64_t end : in.latest_ends()) job->latest_ends.emplace_back(read_offset(end));
  if (in.has_operation()) job->operation = in.operation();
  job->attempt = in.attempt();
  job->plan = read(in.plan(), names);
  job->plan_version = in.plan_version();
  job->quantity = read_quantity(in);
  job->yield = read_yield(in);
  job->revision = in.revision();
  job->paused = in.paused();

  job->awaited = in.awaited();
  job->holds = in.holds();
  for (const v1::Job::Origin& origin : in.origins()) {
    job->origins.push_back({names.stage(origin.stage()), names.machine(origin.machine()),
                            read_time(origin.left()), names.stage_or_none(origin.next_stage()),
                            origin.operations()});
  }
  job->waiting_since = read_time(in.waiting_since());
  job->returned = in.returned();
  job->must_stay = in.must_stay();
  if (in.has_rework()) job->rework = read_duration(in.rework());
  job->legs = in.legs();
  job->keeper = names.stage_or_none(in.keeper());
  job->receipt = in.receipt();
  job->urgency = read_urgency(in);
  job->doubted_at = names.machine_or_none(in.doubted_at());
  if (in.has_unverified_from()) job->unverified_from = in.unverified_from();
  check(*job);
  return job;
}

void write(const Leg& leg, v1::Leg& out) {
  out.set_order(leg.job.order);
  out.set_part(leg.job.part);
  out.set_number(leg.number);
}

Leg read(const v1::Leg& in) {
  return {{in.order(), in.part()}, in.number()};
}

}  // namespace takt::wire
