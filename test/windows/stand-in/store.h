// A tree of objects. Like Windows' MTP driver, it reads a folder once and then trusts its cache.
#pragma once
#include <map>

#include "disk.h"
#include "profile.h"
#include "service-contacts.h"
#include "values-object.h"

struct Node {
  // A record lives in memory: a contact, or anything in the Contacts service.
  enum Kind { kFixed, kStorage, kFolder, kFile, kRecord } kind;
  Node* parent;
  std::wstring id;
  Bag properties;
  std::vector<Node*> children{};
  bool scanned = false;
  // The resources that live in memory, as bytes.
  Bag resources{};
  // Of a storage: its part of the path below the served folder.
  std::wstring subfolder{};

  std::wstring fileName() const { return properties.text(WPD_OBJECT_ORIGINAL_FILE_NAME); }
  bool onDisk() const { return kind == kStorage || kind == kFolder || kind == kFile; }
  bool changeable() const { return kind != kFixed && kind != kStorage; }
};

// Callers hold the device's lock.
class Store {
 public:
  static Store& phone();
  static Store& contacts();

  static constexpr wchar_t kRenderingId[] = L"RenderingInformation";
  static constexpr wchar_t kServiceId[] = L"s20001";

  bool offers(REFPROPERTYKEY command) const { return (this == &phone() ? deviceOffers : serviceOffers)(command); }

  Node& node(std::wstring id);
  const std::vector<Node*>& children(Node& parent);
  void walk(Node& top, DWORD depth, const std::function<void(Node&)>& visit);
  std::wstring path(const Node& node) const;
  std::wstring uploadPath() const;

  // Throws unless an object with these properties could be made.
  Node& parentFor(const Bag& properties);
  // `data` names a finished upload, which is moved into place.
  Node& create(const Bag& properties, const std::wstring& data = L"");
  void replaceData(Node& node, REFPROPERTYKEY resource, const std::wstring& data);
  void rename(Node& node, const std::wstring& name);
  void remove(Node& node, bool recursive);
  void move(Node& node, Node& folder);
  void copy(Node& node, Node& folder);
  void announce(REFGUID event, const Node& node);

 private:
  Node& add(Node::Kind kind, Node* parent, Bag properties, std::wstring id = L"");
  void addStorages(Node& device);
  std::wstring newId();
  void describe(Node& node, const WIN32_FIND_DATAW& entry);
  void refresh(Node& node);
  void checkName(Node& folder, const std::wstring& name, const Node* self = nullptr);

  std::wstring folder_;
  // By id in upper case.
  std::map<std::wstring, Node> nodes_;
  unsigned count_ = 0;
};
