// The MTP extension commands, which pass an operation on to the device. Without a relay, only those that send data are
// played.
#pragma once
#include "relay.h"
#include "streams.h"

// MTP's datasets are little-endian, and their strings are counted and end in a zero.
struct Dataset : std::string {
  Dataset& number(ULONGLONG value, int size) {
    for (int at = 0; at < size; ++at) push_back(static_cast<char>(at < 8 ? value >> 8 * at : 0));
    return *this;
  }

  Dataset& text(const std::wstring& value) {
    if (value.empty()) return number(0, 1);
    number(value.size() + 1, 1);
    for (const wchar_t unit : value) number(unit, 2);
    return number(0, 2);
  }

  Dataset& codes(const std::vector<int>& values) {
    number(values.size(), 4);
    for (const int value : values) number(value, 2);
    return *this;
  }
};

class Mtp {
 public:
  static Bag answer(Link& link, REFPROPERTYKEY command, const Bag& given) {
    require(deviceOffers(command), E_NOTIMPL);
    // WPD takes a command that is not in its own list for a write, unless the client says otherwise.
    const Value* access = given.find(WPD_API_OPTION_IOCTL_ACCESS);
    require(!link.readOnly || (access && access->ulVal == FILE_READ_ACCESS), E_ACCESSDENIED);
    if (same(command, WPD_COMMAND_MTP_EXT_GET_VENDOR_EXTENSION_DESCRIPTION)) {
      return {{WPD_PROPERTY_MTP_EXT_VENDOR_EXTENSION_DESCRIPTION, profile().extensions}};
    }
    if (same(command, WPD_COMMAND_MTP_EXT_GET_SUPPORTED_VENDOR_OPCODES)) {
      std::vector<Value> codes;
      for (const int code : operations()) {
        if (code >= kVendor) codes.emplace_back(code);
      }
      return {{WPD_PROPERTY_MTP_EXT_VENDOR_OPERATION_CODES, list(codes)}};
    }
    if (same(command, WPD_COMMAND_MTP_EXT_EXECUTE_COMMAND_WITH_DATA_TO_READ)) return begin(link.store, given);
    if (fault("relay") && same(command, WPD_COMMAND_MTP_EXT_EXECUTE_COMMAND_WITHOUT_DATA_PHASE)) {
      require(!transfer(), win32(ERROR_BUSY));
      return resultsOf(relay(operationIn(given), parametersIn(given), Phase::kNone));
    }
    if (fault("relay") && same(command, WPD_COMMAND_MTP_EXT_EXECUTE_COMMAND_WITH_DATA_TO_WRITE))
      return beginWriting(given);
    const bool reads = same(command, WPD_COMMAND_MTP_EXT_READ_DATA);
    const bool writes = same(command, WPD_COMMAND_MTP_EXT_WRITE_DATA);
    require(reads || writes || same(command, WPD_COMMAND_MTP_EXT_END_DATA_TRANSFER), E_NOTIMPL);
    require(transfer() && given.text(WPD_PROPERTY_MTP_EXT_TRANSFER_CONTEXT) == kContext, kNotFound);
    return reads ? read(given) : writes ? write(given) : end();
  }

 private:
  enum Operation { kDeviceInfo = 0x1001, kObjectInfo = 0x1008, kPart = 0x101B, kVendor = 0x9001, kPart64 = 0x95C1 };
  enum Response { kOk = 0x2001, kNotSupported = 0x2005, kInvalidHandle = 0x2009, kInvalidParameter = 0x201D };
  static constexpr wchar_t kContext[] = L"transfer";

  struct Transfer {
    int response;
    std::string data{};
    size_t sent = 0;
    std::vector<ULONG> parameters{};
    // Set where the data goes to the device. The operation is relayed once it is all there.
    ULONG writing = 0;
  };

  static std::optional<Transfer>& transfer() {
    static std::optional<Transfer> running;
    return running;
  }

  // Only Android has GetPartialObject64.
  static std::vector<int> operations() {
    std::vector<int> codes{kDeviceInfo, kObjectInfo, kVendor};
    if (fault("no-partial")) return codes;
    codes.push_back(kPart);
    if (profile().extensions.find(L"android.com") != std::wstring::npos)
      codes.insert(codes.end(), {kPart64, 0x95C2, 0x95C3, 0x95C4, 0x95C5});
    return codes;
  }

  static ULONG operationIn(const Bag& given) { return given.get(WPD_PROPERTY_MTP_EXT_OPERATION_CODE, VT_UI4).ulVal; }

  static std::vector<ULONG> parametersIn(const Bag& given) {
    std::vector<ULONG> parameters;
    const Value& held = given.get(WPD_PROPERTY_MTP_EXT_OPERATION_PARAMS, VT_UNKNOWN);
    const auto collection = query<IPortableDevicePropVariantCollection>(held.punkVal);
    require(collection.Get(), E_INVALIDARG);
    for (const Value& item : static_cast<VariantList*>(collection.Get())->items) {
      require(item.vt == VT_UI4, win32(ERROR_INVALID_DATA));
      parameters.push_back(item.ulVal);
    }
    return parameters;
  }

  static Bag resultsOf(const Relayed& answer) {
    std::vector<Value> parameters;
    for (const int parameter : answer.parameters) parameters.emplace_back(parameter);
    return {{WPD_PROPERTY_MTP_EXT_RESPONSE_CODE, answer.response},
            {WPD_PROPERTY_MTP_EXT_RESPONSE_PARAMS, list(parameters)}};
  }

  static Bag beginWriting(const Bag& given) {
    require(!transfer(), win32(ERROR_BUSY));
    const ULONGLONG size = given.get(WPD_PROPERTY_MTP_EXT_TRANSFER_TOTAL_DATA_SIZE, VT_UI8).uhVal.QuadPart;
    transfer() = Transfer{kOk, std::string(size, 0), 0, parametersIn(given), operationIn(given)};
    Hardware::passingOn = true;
    return {{WPD_PROPERTY_MTP_EXT_TRANSFER_CONTEXT, kContext},
            {WPD_PROPERTY_MTP_EXT_OPTIMAL_TRANSFER_BUFFER_SIZE, int{kOptimalSize}}};
  }

  static Bag write(const Bag& given) {
    const Value& buffer = given.get(WPD_PROPERTY_MTP_EXT_TRANSFER_DATA, VT_VECTOR | VT_UI1);
    const int count = given.get(WPD_PROPERTY_MTP_EXT_TRANSFER_NUM_BYTES_TO_WRITE, VT_UI4).ulVal;
    const size_t most = std::min<size_t>(buffer.caub.cElems, transfer()->data.size() - transfer()->sent);
    require(transfer()->writing && static_cast<size_t>(count) <= most, E_INVALIDARG);
    std::memcpy(transfer()->data.data() + transfer()->sent, buffer.caub.pElems, count);
    transfer()->sent += count;
    return {{WPD_PROPERTY_MTP_EXT_TRANSFER_NUM_BYTES_WRITTEN, count}};
  }

  static Bag begin(Store& store, const Bag& given) {
    require(!transfer(), win32(ERROR_BUSY));
    std::vector<ULONG> parameters = parametersIn(given);
    if (fault("relay")) {
      Relayed answer = relay(operationIn(given), parameters, Phase::kRead);
      transfer() = Transfer{answer.response, std::move(answer.data), 0, answer.parameters};
    } else {
      parameters.resize(5);
      transfer() = run(store, operationIn(given), parameters);
    }
    Hardware::passingOn = true;
    const ULONGLONG size = fault("unknown-total") && transfer()->response == kOk ? MAXDWORD : transfer()->data.size();
    return {{WPD_PROPERTY_MTP_EXT_TRANSFER_CONTEXT, kContext},
            {WPD_PROPERTY_MTP_EXT_TRANSFER_TOTAL_DATA_SIZE, size},
            {WPD_PROPERTY_MTP_EXT_OPTIMAL_TRANSFER_BUFFER_SIZE, int{kOptimalSize}}};
  }

  // A refusal skips the data, and shows only in the response.
  static Transfer run(Store& store, int operation, const std::vector<ULONG>& parameters) {
    const auto known = operations();
    if (!std::count(known.begin(), known.end(), operation) || operation > kPart64) return {kNotSupported};
    if (operation == kVendor) return {kOk, "vendor"};
    if (operation == kDeviceInfo) return {kOk, deviceInfo()};
    const Node* file = fileOf(store, parameters[0]);
    if (!file) return {kInvalidHandle};
    const ULONGLONG size = file->properties.get(WPD_OBJECT_SIZE, VT_UI8).uhVal.QuadPart;
    if (operation == kObjectInfo) {
      return {kOk, Dataset()
                       .number(0, 8)
                       .number(std::min<ULONGLONG>(size, MAXDWORD), 4)
                       .number(0, 40)
                       .text(file->fileName())
                       .number(0, 3)};
    }
    if (fault("partial-response") && Hardware::bytesMoved >= faultNumber("after"))
      return {static_cast<int>(faultNumber("partial-response"))};
    const bool wide = operation == kPart64;
    const ULONGLONG offset = parameters[1] | (wide ? ULONGLONG{parameters[2]} << 32 : 0);
    const ULONG wanted = parameters[wide ? 3 : 2];
    if (offset > size) complain("A partial read began past the end, which hangs Android");
    if (fault("strict-partial") && offset + wanted > size) return {kInvalidParameter};
    return {kOk, part(store.path(*file), offset, wanted)};
  }

  // `wrong-handles` plays a driver whose ids look like handles and are not.
  static const Node* fileOf(Store& store, ULONG handle) {
    wchar_t id[16];
    swprintf(id, ARRAYSIZE(id), L"o%lX", handle + (fault("wrong-handles") ? 0x10 : 0));
    const Node* found = nullptr;
    guard([&] { return found = &store.node(id), S_OK; });
    return found && found->kind == Node::kFile ? found : nullptr;
  }

  static std::string deviceInfo() {
    Dataset info;
    info.number(100, 2).number(6, 4).number(100, 2).text(profile().extensions).number(0, 2).codes(operations());
    info.codes({0x4002, 0x4003}).codes({0x5001}).codes({}).codes({0x3000, 0x3001});
    return info.text(profile().manufacturer).text(profile().model).text(profile().firmware).text(L"STANDIN0001");
  }

  // From the disk, which may hold more than the cached size says.
  static std::string part(const std::wstring& path, ULONGLONG offset, DWORD count) {
    const File file(path, GENERIC_READ, OPEN_EXISTING);
    LARGE_INTEGER start{}, size{};
    start.QuadPart = offset;
    std::string data(count, 0);
    checkDisk(GetFileSizeEx(file.handle, &size) && SetFilePointerEx(file.handle, start, nullptr, FILE_BEGIN) &&
              ReadFile(file.handle, data.data(), count, &count, nullptr));
    if (start.QuadPart + count == size.QuadPart && count % 512 == 500)
      complain("A last partial read filled its USB packet exactly, which hangs a Samsung");
    return data.substr(0, count);
  }

  // The buffer comes back whole, however little was read.
  static Bag read(const Bag& given) {
    const Value buffer = given.get(WPD_PROPERTY_MTP_EXT_TRANSFER_DATA, VT_VECTOR | VT_UI1);
    const ULONG asked = given.get(WPD_PROPERTY_MTP_EXT_TRANSFER_NUM_BYTES_TO_READ, VT_UI4).ulVal;
    require(asked <= buffer.caub.cElems, E_INVALIDARG);
    const int count = transfer()->data.copy(reinterpret_cast<char*>(buffer.caub.pElems), asked, transfer()->sent);
    transfer()->sent += count;
    Hardware::bytesMoved += count;
    return {{WPD_PROPERTY_MTP_EXT_TRANSFER_NUM_BYTES_READ, count}, {WPD_PROPERTY_MTP_EXT_TRANSFER_DATA, buffer}};
  }

  static Bag end() {
    const Transfer ended = *std::exchange(transfer(), std::nullopt);
    Hardware::passingOn = false;
    if (ended.sent < ended.data.size()) {
      complain("A transfer was ended before its data, which can hang Android");
      throw Failure{kCancelled};
    }
    return resultsOf(ended.writing ? relay(ended.writing, ended.parameters, Phase::kWrite, ended.data)
                                   : Relayed{ended.response, ended.parameters, ""});
  }
};
