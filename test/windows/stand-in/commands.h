// What the stand-in answers to SendCommand: hints, MTP extensions, and three commands of its own for tests.
#pragma once
#include "mtp.h"

constexpr GUID kTestCategory{0x57A4D100, 0x0001, 0x4000, {0x80, 0, 0, 0, 0, 0, 0, 0}};
constexpr PROPERTYKEY kSetFaults{kTestCategory, 2}, kEcho{kTestCategory, 3}, kSamples{kTestCategory, 4};

// One value of each type, made here so that a mistake which the shim makes in both directions still shows.
inline Bag sampleValues() {
  const std::vector<Value> samples{{},
                                   {VT_NULL, 0},
                                   {VT_I1, INT8{-2}},
                                   {VT_UI1, UINT8{254}},
                                   {VT_I2, SHORT{-300}},
                                   {VT_UI2, USHORT{65000}},
                                   {VT_I4, -70000},
                                   {VT_UI4, 4000000000U},
                                   {VT_INT, -5},
                                   {VT_UINT, 5},
                                   {VT_I8, -9007199254740993LL},
                                   18446744073709551615ULL,
                                   {VT_R4, 1.5F},
                                   {VT_R8, 0.1},
                                   {VT_DATE, 45123.75},
                                   true,
                                   Value::error(kNotFound),
                                   L"\u00e9\U0001F600",
                                   {VT_BSTR, SysAllocString(L"basic")},
                                   WPD_CONTENT_TYPE_IMAGE,
                                   Value::bytes("\1\2\3", 3),
                                   make<HeldKey>(WPD_RESOURCE_DEFAULT),
                                   keyList({WPD_OBJECT_ID, kEcho}),
                                   list({1ULL, 2ULL}),
                                   valuesList({{{WPD_OBJECT_NAME, L"inner"}, {WPD_OBJECT_REFERENCES, list({L"a"})}}}),
                                   {VT_FILETIME, 1ULL}};
  Bag bag;
  for (const Value& sample : samples) bag.set({kTestCategory, static_cast<DWORD>(100 + bag.size())}, sample);
  return bag;
}

inline Bag answerCommand(Link& link, REFPROPERTYKEY command, const Bag& given) {
  if (same(command, kEcho)) return given;
  if (same(command, kSamples)) return sampleValues();
  if (same(command, kSetFaults)) {
    Hardware::unplugged = false;
    Hardware::bytesMoved = 0;
    return setFaults(given.text(WPD_OBJECT_NAME)), Bag{};
  }
  if (command.fmtid == WPD_CATEGORY_MTP_EXT_VENDOR_OPERATIONS) return Mtp::answer(link, command, given);
  require(same(command, WPD_COMMAND_DEVICE_HINTS_GET_CONTENT_LOCATION) && deviceOffers(command), E_NOTIMPL);
  std::vector<Value> folders;
  for (const Node* top : link.store.children(link.store.node(L"s10001"))) {
    const bool images = given.guid(WPD_PROPERTY_DEVICE_HINTS_CONTENT_TYPE) == WPD_CONTENT_TYPE_IMAGE;
    if (images && top->fileName() == L"DCIM") folders.emplace_back(top->id);
  }
  return {{WPD_PROPERTY_DEVICE_HINTS_CONTENT_LOCATIONS, list(folders)}};
}
