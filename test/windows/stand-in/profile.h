// Which real device the stand-in is like. Without `like=` it has the Pixel's abilities, under names of its own.
#pragma once
#include "value.h"

struct Profile {
  struct Storage {
    std::wstring name;
    bool removable;
  };

  std::string name;
  std::wstring manufacturer, model, firmware, protocol, extensions;
  int type;
  bool hasRenderingInformation;
  std::vector<Storage> storages;
  Keys commands;
  std::vector<GUID> contentTypes, events;

  bool isRecorded() const { return !name.empty(); }
  std::wstring friendlyName() const { return isRecorded() ? model : L"Stand-in phone"; }
};

inline Profile chooseProfile(const std::string& name) {
  const Profile recorded[] = {
#include "real-devices.inc"
  };
  const auto wanted = [&](auto& profile) { return profile.name == (name.empty() ? "pixel" : name); };
  const auto found = std::find_if(std::begin(recorded), std::end(recorded), wanted);
  require(found != std::end(recorded), E_INVALIDARG);
  Profile chosen = *found;
  if (!name.empty()) return chosen;
  chosen.name = "";
  chosen.manufacturer = L"wpd tests";
  chosen.model = L"Stand-in";
  chosen.hasRenderingInformation = true;
  chosen.storages = {{L"Internal storage", false}};
  return chosen;
}

// Holds for the whole process.
inline const Profile& profile() {
  static const auto* instance = new Profile(chooseProfile(faultText("like")));
  return *instance;
}

inline bool isLike(const char* name) { return profile().name == name; }

inline bool deviceOffers(REFPROPERTYKEY command) {
  return fault("all-commands") || contains(profile().commands, command);
}

inline bool deviceKnows(REFGUID contentType) {
  const auto& known = profile().contentTypes;
  return std::count(known.begin(), known.end(), contentType) ||
         (contentType == WPD_CONTENT_TYPE_CONTACT && fault("all-commands"));
}
