#include <gtest/gtest.h>

#include "formats/tables/table.h"

namespace takt {
namespace {

/// The chosen columns as "KEY=HEADING, ...", and the notes. A refusal is in place of the columns.
struct ChosenColumns {
  std::string columns;
  std::string notes;

  ChosenColumns(TableKind kind, std::string_view text, const SheetSettings& settings = {}) {
    std::vector<std::string> said;
    try {
      const Table table(text, "file", kind, settings, {"Frame", "Cover"}, said);
      for (const Field field : fields_of(kind)) {
        if (!table.has(field)) continue;
        columns += (columns.empty() ? "" : ", ") + std::string(key_of(field, kind)) + "=" +
                   std::string(table.heading(field));
      }
    } catch (const InputError& error) {
      columns = error.what();
    }
    for (const std::string& note : said) notes += note + "\n";
  }
};

ChosenColumns list_columns(std::string_view text, const SheetSettings& settings = {}) {
  return {TableKind::order_list, text, settings};
}

/// In `rows`, $D stands for a day, $T for a time of day, and $M for both.
std::string log_columns(std::string_view header, std::string_view rows) {
  std::string text = std::string(header) + "\n";
  for (std::size_t at = 0; at < rows.size(); ++at) {
    const bool is_mark = rows[at] == '$';
    if (!is_mark) {
      text += rows[at];
      continue;
    }
    const char sort = rows[++at];
    const std::string time = "08:" + std::to_string(10 + at % 50);
    text += sort == 'D' ? "2026-03-02" : sort == 'T' ? time : "2026-03-02 " + time;
  }
  return ChosenColumns(TableKind::log, text).columns;
}

bool mentions(const std::string& text, std::string_view part) {
  return text.find(part) != std::string::npos;
}

TEST(Vocabulary, IgnoresCaseAccentsWidthsAndPunctuation) {
  EXPECT_EQ(fold_word("Actual_Start date"), fold_word("ActualStartDate"));
  EXPECT_EQ(fold_word("QUANTITE\u0301"), "quantite");
  EXPECT_EQ(fold_word("Ｑｔｙ\u200B"), "qty");
  EXPECT_EQ(fold_word("ЗАКАЗ"), fold_word("заказ"));
  EXPECT_EQ(fold_word("Ilość"), "ilosc");
}

TEST(Vocabulary, TheMostFinalOfSapsCodesDecides) {
  EXPECT_EQ(status_of("REL  PRT  MACM"), RowStatus::open);
  EXPECT_EQ(status_of("REL PRT PCNF"), RowStatus::started);
  EXPECT_EQ(status_of("REL PRT CNF TECO"), RowStatus::finished);
  EXPECT_EQ(status_of("FREI TRÜC"), RowStatus::started);
  EXPECT_EQ(status_of("TABG LÖVM"), RowStatus::cancelled);
  EXPECT_EQ(status_of("PRT MACM"), std::nullopt);
}

TEST(Vocabulary, ReadsWholeWordsOnly) {
  EXPECT_EQ(status_of("Not Started"), RowStatus::open);
  EXPECT_EQ(status_of("7 - Reported as finished"), RowStatus::finished);
  EXPECT_EQ(status_of("Not closed"), std::nullopt);
  EXPECT_EQ(urgency_of("Not urgent"), -1);
  EXPECT_EQ(lifecycle_of("ATE_ABORT"), Lifecycle::abort);
  EXPECT_TRUE(is_total_label("Summe:"));
  EXPECT_FALSE(is_total_label("Total-1"));
  EXPECT_TRUE(is_missing_value("n/a"));
  EXPECT_FALSE(is_missing_value("0"));
}

TEST(Vocabulary, FindsTheUnitInAHeading) {
  EXPECT_EQ(unit_in_heading("Hours"), TimeUnit::hour);
  EXPECT_EQ(unit_in_heading("time_in_mins"), TimeUnit::minute);
  EXPECT_EQ(unit_in_heading("DurationSeconds"), TimeUnit::second);
  EXPECT_EQ(unit_in_heading("Machine Hours (min)"), TimeUnit::minute);
  EXPECT_EQ(unit_in_heading("Real Duration"), std::nullopt);
}

TEST(LogColumns, OfErpSystems) {
  EXPECT_EQ(log_columns("ID,Work Order,Operation,Workstation,Employee,Expected Start Date,Expected "
                        "End Date,Actual Start Date,Actual End Date",
                        "JC-1,W1,Saw,s1,E1,$M,$M,$M,$M"),
            "order=Work Order, activity=Operation, machine=Workstation, start=Actual Start Date, "
            "end=Actual End Date");
  EXPECT_EQ(log_columns("Work Order,Operation,Actual Start Date,From Time (Time Logs),To Time "
                        "(Time Logs),Completed Qty (Time Logs)",
                        "W1,Saw,$M,$M,$M,4"),
            "order=Work Order, activity=Operation, start=From Time (Time Logs), end=To Time (Time "
            "Logs), made_quantity=Completed Qty (Time Logs)");
  EXPECT_EQ(
      log_columns(
          "Work Order,Manufacturing Order,Work Center,Start,End,Expected Duration,Real Duration",
          "Saw,WH/MO/1,s1,$M,$M,50,60"),
      "order=Manufacturing Order, activity=Work Order, work_centre=Work Center, start=Start, "
      "end=End, duration=Real Duration");
  EXPECT_EQ(log_columns("name,production_id,workcenter_id,date_start,date_finished",
                        "Saw,WH/MO/1,s1,$M,$M"),
            "order=production_id, activity=name, work_centre=workcenter_id, start=date_start, "
            "end=date_finished");
  EXPECT_EQ(log_columns("AUFNR,VORNR,ARBPL,PERNR,BUDAT,ISDD,ISDZ,IEDD,IEDZ,LMNGA",
                        "1000,0010,SAW,7,20260303,20260302,080000,20260302,091500,5"),
            "order=AUFNR, step=VORNR, work_centre=ARBPL, start=ISDD, start_time=ISDZ, end=IEDD, "
            "end_time=IEDZ, made_quantity=LMNGA");
  EXPECT_EQ(log_columns("Order,Activity,Operation short text,Work "
                        "center,ActStartDateExecution,ActStartTimeExecution,ActFinishDateExecutn,"
                        "ActFinishTimeExecutn",
                        "1000,0010,Saw,SAW,$D,$T,$D,$T"),
            "order=Order, activity=Operation short text, step=Activity, work_centre=Work center, "
            "start=ActStartDateExecution, start_time=ActStartTimeExecution, "
            "end=ActFinishDateExecutn, end_time=ActFinishTimeExecutn");
  EXPECT_EQ(log_columns("Posting Date,Prod. Order No.,Operation No.,Description,Work Center "
                        "No.,Starting Time,Ending Time",
                        "$D,101,10,Saw,100,$T,$T"),
            "order=Prod. Order No., activity=Description, step=Operation No., work_centre=Work "
            "Center No., start_time=Starting Time, end_time=Ending Time, date=Posting Date");
}

TEST(LogColumns, OfProcessMiningPrograms) {
  EXPECT_EQ(
      log_columns(
          "case:concept:name,concept:name,org:resource,start_timestamp,time:timestamp,case:Qty",
          "1,Saw,s1,$M,$M,4"),
      "order=case:concept:name, activity=concept:name, machine=org:resource, "
      "start=start_timestamp, end=time:timestamp, quantity=case:Qty");
  EXPECT_EQ(log_columns("Case ID,Activity,Complete Timestamp,(case) Product", "1,Saw,$M,Frame"),
            "order=Case ID, activity=Activity, end=Complete Timestamp, product=(case) Product");
  EXPECT_EQ(log_columns("Case ID,Activity,Complete Timestamp,lifecycle:transition",
                        "1,Saw,$M,start\n1,Saw,$M,complete"),
            "order=Case ID, activity=Activity, timestamp=Complete Timestamp, "
            "lifecycle=lifecycle:transition");
  EXPECT_EQ(log_columns("_CASE_KEY,ACTIVITY_EN,EVENTTIME", "1,Saw,$M"),
            "order=_CASE_KEY, activity=ACTIVITY_EN, timestamp=EVENTTIME");
  EXPECT_EQ(log_columns("case_id,activity_id,activity_instance_id,lifecycle_id,timestamp",
                        "1,Saw,7,start,$M"),
            "order=case_id, activity=activity_id, timestamp=timestamp, lifecycle=lifecycle_id, "
            "instance=activity_instance_id");
}

TEST(LogColumns, ContentDecides) {
  EXPECT_EQ(log_columns("Order,Op,Date,In,Out", "1,Saw,$D,$T,$T"),
            "order=Order, activity=Op, start_time=In, end_time=Out, date=Date");
  EXPECT_EQ(log_columns("Order,Op,Timestamp,In,Out", "1,Saw,$M,10,9"),
            "order=Order, activity=Op, timestamp=Timestamp");
  EXPECT_EQ(log_columns("Order,Op,Machine,Start,End", "1,10,s1,$M,$M"),
            "order=Order, step=Op, machine=Machine, start=Start, end=End");
  EXPECT_EQ(log_columns("Order,Op,Start,End,Actual Start,Actual End", "1,Saw,$M,$M,,"),
            "order=Order, activity=Op, start=Start, end=End");
  EXPECT_EQ(log_columns("Order,Op,Date,From,To", "1,Saw,$D,08.15,09.15"),
            "order=Order, activity=Op, start_time=From, end_time=To, date=Date");
  EXPECT_EQ(
      log_columns("Order,Op,Start Date,Time,End Date,Time", "1,Saw,$D,$T,$D,$T"),
      "order=Order, activity=Op, start=Start Date, start_time=Time, end=End Date, end_time=Time");
  EXPECT_EQ(log_columns("Order,Op,Date,Time,Status", "1,Saw,$D,$T,Started\n1,Saw,$D,$T,Finished"),
            "order=Order, activity=Op, date=Date, timestamp=Time, lifecycle=Status");
  EXPECT_EQ(log_columns("Order,Op,Start,End,Status", "1,Saw,$M,$M,Started\n2,Saw,$M,$M,Finished"),
            "order=Order, activity=Op, start=Start, end=End, status=Status");
  EXPECT_EQ(log_columns("Order,Op,Start,Planned End,Hours", "1,Saw,$M,$M,2"),
            "order=Order, activity=Op, start=Start, duration=Hours");
}

TEST(LogColumns, AResourceThatMovesBetweenMachinesIsAPerson) {
  const std::string header = "Order,Resource,Work Center,Start,End";
  EXPECT_EQ(log_columns(header, "1,r1,Saw,$M,$M\n2,r2,Saw,$M,$M"),
            "order=Order, work_centre=Work Center, machine=Resource, start=Start, end=End");
  EXPECT_EQ(log_columns(header, "1,r1,Saw,$M,$M\n1,r1,Weld,$M,$M"),
            "order=Order, work_centre=Work Center, start=Start, end=End");
}

TEST(LogColumns, RealTimesOfDayAreBetterThanPlannedDates) {
  EXPECT_EQ(
      log_columns("Order,Op,Planned Start,Planned End,Date,Start,End", "1,Saw,$M,$M,$D,$T,$T"),
      "order=Order, activity=Op, start_time=Start, end_time=End, date=Date");
}

TEST(ListColumns, TheFiltersAboveAReportAreNoHeader) {
  EXPECT_EQ(
      list_columns("Order:,all,Status:,open,Due:,any,Priority:,any\nOrder,Item\nA,Frame").columns,
      "id=Order, product=Item");
}

TEST(LogColumns, HeaderOfTwoRows) {
  EXPECT_EQ(log_columns("Order,Op,Start,,End,\n,,Date,Time,Date,Time", "1,Saw,$D,$T,$D,$T"),
            "order=Order, activity=Op, start=Start Date, start_time=Start Time, end=End Date, "
            "end_time=End Time");
  EXPECT_EQ(log_columns(",,Planned,,Actual,\nOrder,Op,Start,End,Start,End", "1,Saw,$M,$M,$M,$M"),
            "order=Order, activity=Op, start=Actual Start, end=Actual End");
}

TEST(ListColumns, ContentDecides) {
  EXPECT_EQ(list_columns("Order,Item,Material\n1,10,Frame\n1,20,Cover").columns,
            "id=Order, line=Item, product=Material");
  const ChosenColumns numbered = list_columns("ID,Order,Item\n1,A,Frame\n2,B,Frame");
  EXPECT_EQ(numbered.columns, "id=ID, product=Item");
  EXPECT_TRUE(mentions(numbered.notes, "only numbers the rows; to use 'Order'"));
  EXPECT_EQ(list_columns("ID,Order,Item To Manufacture\n1,A,Frame\n2,B,Frame").columns,
            "id=Order, product=Item To Manufacture");
  EXPECT_EQ(list_columns("ID,Order,Item\n1,A,Frame\n2,A,Frame").columns, "id=ID, product=Item");
  EXPECT_EQ(list_columns("Order,Item,Due,Ship Date\nA,Frame,,2026-03-04").columns,
            "id=Order, product=Item, due=Ship Date");
  EXPECT_EQ(list_columns("Order,Item,State,Line\nA,Frame,TX,East").columns,
            "id=Order, product=Item");
  EXPECT_EQ(list_columns("Order,Item,Delivery Time\nA,Frame,14").columns, "id=Order, product=Item");
  EXPECT_EQ(list_columns("No,Name,Item\n1,Acme,Frame\n2,Apex,Frame").columns,
            "id=No, product=Item");
  EXPECT_EQ(list_columns("Order,Item\nA,Frame\nA,Cover", {.columns = {{"line", "Item"}}}).columns,
            "id=Order, line=Item, product=Item");
  EXPECT_EQ(list_columns("ID,Order,Item\n1,A,Frame\n2,,Frame").columns, "id=ID, product=Item");
  const ChosenColumns unknown = list_columns("Order,Thing\nA,Frame");
  EXPECT_EQ(unknown.columns, "id=Order, product=Thing");
  EXPECT_TRUE(mentions(unknown.notes, "holds the names of the products"));
}

TEST(ListColumns, ATimeGoesWithItsOwnDate) {
  EXPECT_EQ(list_columns("Order,Item,Due Date,Due Time\nA,Frame,2026-03-04,1400").columns,
            "id=Order, product=Item, due=Due Date, due_time=Due Time");
  EXPECT_EQ(list_columns("Order,Item,Basic finish date,Scheduled finish date,Scheduled fin. "
                         "time\nA,Frame,2026-03-04,2026-03-03,14:00")
                .columns,
            "id=Order, product=Item, due=Basic finish date");
}

TEST(ListColumns, RivalsThatDisagreeAreRefusedUnlessTheFirstReleaseChose) {
  const std::string rest = ",Item,Promise Date,Delivery Date\nA,Frame,2026-03-04,2026-03-0";
  EXPECT_TRUE(mentions(list_columns("Reference" + rest + "5").columns, "--column due=HEADING"));
  EXPECT_EQ(list_columns("Reference" + rest + "4").notes,
            "file: these columns are not used: 'Promise Date'\n");
  EXPECT_EQ(list_columns("Reference" + rest + "5", {.columns = {{"due", "promise date"}}}).columns,
            "id=Reference, product=Item, due=Promise Date");
  const ChosenColumns kept = list_columns("Order" + rest + "5");
  EXPECT_EQ(kept.columns, "id=Order, product=Item, due=Delivery Date");
  EXPECT_TRUE(mentions(kept.notes, "warning: both 'Delivery Date' and 'Promise Date'"));
}

TEST(ListColumns, AnUnusedColumnThatSeemsToMatterGetsAWarning) {
  const std::string list = "Order,Item,Wanted,Lots,Phase,Price\nA,Frame,2026-03-04,7,Cancelled,9";
  const std::string notes = list_columns(list).notes;
  EXPECT_TRUE(mentions(notes, "for 'due', but 'Wanted' may"));
  EXPECT_TRUE(mentions(notes, "for 'quantity', but 'Lots' may"));
  EXPECT_TRUE(mentions(notes, "for 'status', but 'Phase' may"));
  EXPECT_FALSE(mentions(
      list_columns(list, {.columns = {{"due", "none"}, {"quantity", "Lots"}, {"status", "none"}}})
          .notes,
      "warning"));
  EXPECT_TRUE(mentions(list_columns("Order,Item,Deletion flag\nA,Frame,X\nB,Frame,").notes,
                       "for 'status', but 'Deletion flag' may"));
}

TEST(ListColumns, UnreadableTimesOfDayGetAWarning) {
  EXPECT_TRUE(mentions(list_columns("Order,Item,Due Date,Due Time\nA,Frame,2026-03-04,25:99").notes,
                       "for 'due_time', but 'Due Time' may"));
}

TEST(ListColumns, AShortRowIsReadUnlessItsCellsHaveShifted) {
  const std::string list = "Order,Item,Qty,Due\nA,Frame,2,2026-03-04\nB,Frame,3,2026-03-04\n";
  EXPECT_TRUE(mentions(list_columns(list + "C,Frame,4").notes, "1 row has fewer cells"));
  EXPECT_TRUE(
      mentions(list_columns(list + "C,Frame,2026-03-04").columns, "3 cells under 4 headings"));
}

}  // namespace
}  // namespace takt
