#include <gmock/gmock.h>

#include "node/mtconnect/machine_state.h"

namespace takt::mtconnect {
namespace {

/// A lathe with two paths, in a document whose elements have a namespace prefix.
constexpr std::string_view kCurrent = R"(
<m:MTConnectStreams xmlns:m="urn:mtconnect.org:MTConnectStreams:1.4">
  <m:Header instanceId="7" bufferSize="8" nextSequence="9000000001" lastSequence="9000000000"/>
  <m:Streams><m:DeviceStream name="Lathe">
    <m:ComponentStream componentId="a"><m:Events>
      <m:PartCount dataItemId="goal" sequence="1" subType="TARGET">99</m:PartCount>
      <m:PartCount dataItemId="made" sequence="2">12.0</m:PartCount>
      <m:Execution dataItemId="e1" sequence="3"> READY </m:Execution>
      <m:VariableDataSet dataItemId="v" sequence="4"><m:Entry key="k">1</m:Entry></m:VariableDataSet>
    </m:Events></m:ComponentStream>
    <m:ComponentStream componentId="b"><m:Events>
      <m:Execution dataItemId="e2" name="second" sequence="5">ACTIVE</m:Execution>
      <m:PartCount dataItemId="made2" sequence="6">UNAVAILABLE</m:PartCount>
    </m:Events><m:Condition>
      <m:Fault dataItemId="system" sequence="8" nativeCode="B">Door</m:Fault>
      <m:Fault dataItemId="system" sequence="7" nativeCode="A">Oil</m:Fault>
    </m:Condition></m:ComponentStream>
  </m:DeviceStream></m:Streams>
</m:MTConnectStreams>)";

TEST(MtconnectState, SelectsByTypeAndPrefersTheItemsOfOnePath) {
  const Document current = Document::parse(kCurrent);
  EXPECT_EQ(current.next_sequence, 9'000'000'001);
  const MachineState first = MachineState::from_current(current, "");
  EXPECT_TRUE(first.is_between_programs());
  EXPECT_EQ(first.parts(), 12);
  const MachineState second = MachineState::from_current(current, "second");
  EXPECT_TRUE(second.is_producing());
  EXPECT_EQ(second.parts(), -1);
}

TEST(MtconnectState, KeepsEachFaultUntilItsOwnCodeIsCleared) {
  MachineState machine = MachineState::from_current(Document::parse(kCurrent), "");
  const auto after = [&](const char* level, const char* code) {
    machine.apply(
        {.device = "Lathe", .item = "system", .type = level, .is_condition = true, .code = code});
    return machine.problem();
  };
  EXPECT_EQ(after("Warning", "C"), "the machine reports the fault A: Oil");
  EXPECT_EQ(after("Normal", "A"), "the machine reports the fault B: Door");
  EXPECT_EQ(after("Normal", ""), "");
}

TEST(MtconnectDocument, ReadsBothFormsOfAnError) {
  for (const char* error : {R"(<Error errorCode="OUT_OF_RANGE">too old</Error>)",
                            "<OutOfRange><ErrorMessage>too old</ErrorMessage></OutOfRange>"}) {
    EXPECT_THAT(
        Document::parse(std::string("<MTConnectError>") + error + "</MTConnectError>").error,
        testing::HasSubstr("too old"));
  }
}

TEST(MtconnectDocument, RefusesAnythingElse) {
  for (const std::string_view text :
       {std::string_view(), kCurrent.substr(0, 300), std::string_view("<MTConnectDevices/>"),
        std::string_view("<MTConnectStreams/>")})
    EXPECT_THROW(Document::parse(text), DocumentError);
}

}  // namespace
}  // namespace takt::mtconnect
