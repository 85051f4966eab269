// Making, moving and copying objects.
#include "store.h"

namespace {

bool holdsFiles(const Node& node) { return node.kind == Node::kStorage || node.kind == Node::kFolder; }

void checkNotInside(const Node& node, const Node& folder) {
  require(node.changeable(), E_ACCESSDENIED);
  require(holdsFiles(folder) && node.onDisk(), E_INVALIDARG);
  for (const Node* above = &folder; above; above = above->parent) require(above != &node, E_INVALIDARG);
}

Value takeBytes(const std::wstring& path) {
  std::string bytes;
  {
    const File file(path, GENERIC_READ, OPEN_EXISTING);
    DWORD size = GetFileSize(file.handle, nullptr);
    bytes.resize(size);
    checkDisk(ReadFile(file.handle, bytes.data(), size, &size, nullptr));
  }
  DeleteFileW(path.c_str());
  return Value::bytes(bytes.data(), bytes.size());
}

}  // namespace

Node& Store::parentFor(const Bag& properties) {
  Node& parent = node(properties.get(WPD_OBJECT_PARENT_ID, VT_LPWSTR).pwszVal);
  require(holdsFiles(parent) || parent.id == kServiceId, E_INVALIDARG);
  const GUID type = properties.guid(WPD_OBJECT_CONTENT_TYPE);
  const bool plain = type == GUID{} || type == WPD_CONTENT_TYPE_GENERIC_FILE;
  require(!holdsFiles(parent) || plain || deviceKnows(type), win32(ERROR_UNSUPPORTED_TYPE));
  if (holdsFiles(parent) && properties.find(WPD_OBJECT_ORIGINAL_FILE_NAME)) {
    checkName(parent, properties.text(WPD_OBJECT_ORIGINAL_FILE_NAME));
  }
  return parent;
}

Node& Store::create(const Bag& given, const std::wstring& data) {
  Node& parent = parentFor(given);
  children(parent);
  Bag properties = holdsFiles(parent) ? given : newContact(given);
  properties.remove(WPD_OBJECT_PARENT_ID);
  const bool folder = properties.guid(WPD_OBJECT_CONTENT_TYPE) == WPD_CONTENT_TYPE_FOLDER;
  const auto kind = !holdsFiles(parent) ? Node::kRecord
                    : folder            ? Node::kFolder
                    : data.empty()      ? Node::kRecord
                                        : Node::kFile;
  if (kind != Node::kRecord) {
    const auto key = properties.find(WPD_OBJECT_ORIGINAL_FILE_NAME) ? WPD_OBJECT_ORIGINAL_FILE_NAME : WPD_OBJECT_NAME;
    const std::wstring name = properties.text(key), target = path(parent) + L'\\' + name;
    checkName(parent, name);
    properties.set(WPD_OBJECT_ORIGINAL_FILE_NAME, name);
    checkDisk(folder ? CreateDirectoryW(target.c_str(), nullptr) : MoveFileW(data.c_str(), target.c_str()));
    if (properties.find(WPD_OBJECT_DATE_MODIFIED))
      stamp(target, properties.get(WPD_OBJECT_DATE_MODIFIED, VT_DATE).date);
  }
  Node& made = add(kind, &parent, std::move(properties));
  made.scanned = true;
  if (made.onDisk()) refresh(made);
  if (!made.onDisk() && !data.empty()) made.resources.set(WPD_RESOURCE_DEFAULT, takeBytes(data));
  announce(WPD_EVENT_OBJECT_ADDED, made);
  return made;
}

void Store::replaceData(Node& node, REFPROPERTYKEY resource, const std::wstring& data) {
  if (node.kind == Node::kFile && same(resource, WPD_RESOURCE_DEFAULT)) {
    checkDisk(MoveFileExW(data.c_str(), path(node).c_str(), MOVEFILE_REPLACE_EXISTING));
    refresh(node);
  } else {
    node.resources.set(resource, takeBytes(data));
  }
  announce(WPD_EVENT_OBJECT_UPDATED, node);
}

void Store::move(Node& node, Node& folder) {
  checkNotInside(node, folder);
  checkName(folder, node.fileName());
  checkDisk(MoveFileW(path(node).c_str(), (path(folder) + L'\\' + node.fileName()).c_str()));
  auto& siblings = node.parent->children;
  siblings.erase(std::find(siblings.begin(), siblings.end(), &node));
  node.parent = &folder;
  folder.children.push_back(&node);
  announce(WPD_EVENT_OBJECT_UPDATED, node);
}

void Store::copy(Node& node, Node& folder) {
  checkNotInside(node, folder);
  Bag properties = node.properties;
  properties.set(WPD_OBJECT_PARENT_ID, folder.id);
  parentFor(properties);
  if (node.kind == Node::kFile) checkDisk(CopyFileW(path(node).c_str(), uploadPath().c_str(), FALSE));
  Node& made = create(properties, node.kind == Node::kFile ? uploadPath() : L"");
  for (Node* child : children(node)) copy(*child, made);
}
