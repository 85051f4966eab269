// Finding objects, and describing what is on disk.
#include "store.h"

#include "link.h"

namespace {

constexpr wchar_t kUploadName[] = L".stand-in-upload";

std::wstring upperCase(std::wstring text) {
  CharUpperBuffW(text.data(), text.size());
  return text;
}

std::pair<GUID, GUID> typeAndFormatOf(const std::wstring& name) {
  const auto ifKnown = [](REFGUID type, REFGUID format) {
    return deviceKnows(type) ? std::pair(type, format)
                             : std::pair(WPD_CONTENT_TYPE_UNSPECIFIED, WPD_OBJECT_FORMAT_UNSPECIFIED);
  };
  const std::wstring extension = upperCase(name.substr(std::min(name.rfind('.'), name.size())));
  if (extension == L".JPG") return ifKnown(WPD_CONTENT_TYPE_IMAGE, WPD_OBJECT_FORMAT_EXIF);
  if (extension == L".MP3") return ifKnown(WPD_CONTENT_TYPE_AUDIO, WPD_OBJECT_FORMAT_MP3);
  if (extension == L".VCF") return ifKnown(WPD_CONTENT_TYPE_CONTACT, WPD_OBJECT_FORMAT_VCARD2);
  return {WPD_CONTENT_TYPE_UNSPECIFIED, WPD_OBJECT_FORMAT_UNSPECIFIED};
}

}  // namespace

Node& Store::node(std::wstring id) {
  const auto found = nodes_.find(upperCase(std::move(id)));
  require(found != nodes_.end(), kNotFound);
  return found->second;
}

std::wstring Store::path(const Node& node) const {
  return node.kind == Node::kStorage ? folder_ + node.subfolder : path(*node.parent) + L'\\' + node.fileName();
}

std::wstring Store::uploadPath() const { return phone().folder_ + L'\\' + kUploadName; }

// An MTP handle in hex, with a letter in it so that case matters.
std::wstring Store::newId() { return L"o" + std::to_wstring(++count_) + L"A"; }

Node& Store::add(Node::Kind kind, Node* parent, Bag properties, std::wstring id) {
  if (id.empty()) id = newId();
  Node& node = nodes_.emplace(upperCase(id), Node{kind, parent, id, std::move(properties)}).first->second;
  if (parent) parent->children.push_back(&node);
  // From the path, so that it holds from one run to the next.
  const std::wstring identity =
      node.onDisk() && node.changeable() ? std::to_wstring(std::hash<std::wstring>()(path(node))) : id;
  node.properties.set(WPD_OBJECT_PERSISTENT_UNIQUE_ID, L"{" + identity + L"}");
  return node;
}

void Store::describe(Node& node, const WIN32_FIND_DATAW& entry) {
  Bag& properties = node.properties;
  const std::wstring name = entry.cFileName;
  const bool folder = node.kind == Node::kFolder;
  const auto [type, format] =
      folder ? std::pair(WPD_CONTENT_TYPE_FOLDER, WPD_OBJECT_FORMAT_PROPERTIES_ONLY) : typeAndFormatOf(name);
  if (!properties.find(WPD_OBJECT_CONTENT_TYPE)) properties.set(WPD_OBJECT_CONTENT_TYPE, type);
  if (!properties.find(WPD_OBJECT_FORMAT)) properties.set(WPD_OBJECT_FORMAT, format);
  if (!properties.find(WPD_OBJECT_NAME))
    properties.set(WPD_OBJECT_NAME, folder ? name : name.substr(0, name.rfind('.')));
  if (!folder) properties.set(WPD_OBJECT_SIZE, ULONGLONG{entry.nFileSizeHigh} << 32 | entry.nFileSizeLow);
  properties.set(WPD_OBJECT_DATE_MODIFIED, dateOf(entry.ftLastWriteTime));
  properties.set(WPD_OBJECT_DATE_CREATED, {VT_DATE, 0.0});
}

void Store::refresh(Node& node) {
  for (const auto& entry : findFiles(path(node))) describe(node, entry);
}

const std::vector<Node*>& Store::children(Node& parent) {
  if ((parent.kind == Node::kStorage || parent.kind == Node::kFolder) && !std::exchange(parent.scanned, true)) {
    for (const auto& entry : findFiles(path(parent) + L"\\*")) {
      if (wcscmp(entry.cFileName, kUploadName) == 0) continue;
      const auto kind = entry.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? Node::kFolder : Node::kFile;
      describe(add(kind, &parent, {{WPD_OBJECT_ORIGINAL_FILE_NAME, entry.cFileName}}), entry);
    }
  }
  return parent.children;
}

void Store::walk(Node& top, DWORD depth, const std::function<void(Node&)>& visit) {
  visit(top);
  if (depth == 0) return;
  for (Node* child : children(top)) walk(*child, depth - 1, visit);
}

void Store::announce(REFGUID event, const Node& node) {
  // Real events also carry errors in place of the properties that the driver could not read.
  Link::broadcast(this, {{WPD_EVENT_PARAMETER_EVENT_ID, event},
                         {WPD_OBJECT_ID, node.id},
                         {WPD_OBJECT_PARENT_ID, node.parent ? node.parent->id : L""},
                         {WPD_OBJECT_PERSISTENT_UNIQUE_ID, node.properties.text(WPD_OBJECT_PERSISTENT_UNIQUE_ID)},
                         {WPD_OBJECT_NAME, node.properties.text(WPD_OBJECT_NAME)},
                         {WPD_OBJECT_CONTAINER_FUNCTIONAL_OBJECT_ID, Value::error(kNotFound)}});
}

void Store::rename(Node& node, const std::wstring& name) {
  if (node.onDisk()) {
    checkName(*node.parent, name, &node);
    checkDisk(MoveFileW(path(node).c_str(), (path(*node.parent) + L'\\' + name).c_str()));
  }
  node.properties.set(WPD_OBJECT_ORIGINAL_FILE_NAME, name);
  if (!fault("new-ids")) return;
  auto entry = nodes_.extract(upperCase(node.id));
  entry.key() = upperCase(node.id = newId());
  nodes_.insert(std::move(entry));
}

void Store::checkName(Node& folder, const std::wstring& name, const Node* self) {
  const bool fits = !name.empty() && name.size() < 255 && name.find_first_of(L"\\/:*?\"<>|") == name.npos;
  require(fits && name != L"." && name != L"..", E_INVALIDARG);
  for (const Node* other : children(folder)) {
    require(other == self || upperCase(other->fileName()) != upperCase(name), win32(ERROR_ALREADY_EXISTS));
  }
}

void Store::remove(Node& node, bool recursive) {
  require(node.changeable(), E_ACCESSDENIED);
  require(recursive || children(node).empty(), win32(ERROR_INVALID_OPERATION));
  while (!children(node).empty()) remove(*node.children.back(), true);
  if (node.onDisk()) checkDisk((node.kind == Node::kFolder ? RemoveDirectoryW : DeleteFileW)(path(node).c_str()));
  announce(WPD_EVENT_OBJECT_REMOVED, node);
  auto& siblings = node.parent->children;
  siblings.erase(std::find(siblings.begin(), siblings.end(), &node));
  nodes_.erase(upperCase(node.id));
}
