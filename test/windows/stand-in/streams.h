// IPortableDeviceDataStream. Every third read or write is short, and such a read gives S_FALSE with more to come.
#pragma once
#include <optional>

#include "link.h"
#include "object-properties.h"

constexpr DWORD kOptimalSize = 256 * 1024;

class Stream : public Remote<IPortableDeviceDataStream> {
 public:
  explicit Stream(std::shared_ptr<Link> link) : Remote(std::move(link)) { Hardware::streaming = true; }
  ~Stream() override { finish(); }

  HRESULT Read(void*, ULONG, ULONG*) override { return STG_E_ACCESSDENIED; }
  HRESULT Write(const void*, ULONG, ULONG*) override { return STG_E_ACCESSDENIED; }
  HRESULT Seek(LARGE_INTEGER, DWORD, ULARGE_INTEGER*) override { return E_NOTIMPL; }
  HRESULT Commit(DWORD) override { return STG_E_ACCESSDENIED; }
  HRESULT Revert() override { return STG_E_ACCESSDENIED; }
  HRESULT GetObjectID(LPWSTR* id) override { return id_.empty() ? static_cast<HRESULT>(0x802A0005) : give(id, id_); }

  HRESULT SetSize(ULARGE_INTEGER) override { return E_NOTIMPL; }
  HRESULT CopyTo(IStream*, ULARGE_INTEGER, ULARGE_INTEGER*, ULARGE_INTEGER*) override { return E_NOTIMPL; }
  HRESULT LockRegion(ULARGE_INTEGER, ULARGE_INTEGER, DWORD) override { return STG_E_INVALIDFUNCTION; }
  HRESULT UnlockRegion(ULARGE_INTEGER, ULARGE_INTEGER, DWORD) override { return STG_E_INVALIDFUNCTION; }
  HRESULT Stat(STATSTG*, DWORD) override { return E_NOTIMPL; }
  HRESULT Clone(IStream**) override { return E_NOTIMPL; }

 protected:
  bool inherits(REFIID type) override { return type == __uuidof(IStream) || type == __uuidof(ISequentialStream); }

  ULONG portion(ULONG asked) {
    if (asked > kOptimalSize) complain("A read or write was larger than the optimal size");
    return ++calls_ % 3 == 0 && asked > 1 ? asked - asked / 4 - 1 : asked;
  }

  void finish() {
    if (!std::exchange(finished_, true)) Hardware::streaming = false;
  }

  std::wstring id_;
  bool finished_ = false;
  unsigned calls_ = 0;
};

class Download : public Stream {
 public:
  Download(std::shared_ptr<Link> link, Node& node, REFPROPERTYKEY resource) : Stream(std::move(link)) {
    id_ = node.id;
    if (const Value* held = node.resources.find(resource)) {
      bytes_ = *held;
      size_ = held->caub.cElems;
    } else {
      require(node.kind == Node::kFile && same(resource, WPD_RESOURCE_DEFAULT), win32(ERROR_RESOURCE_NOT_AVAILABLE));
      file_.emplace(store().path(node), GENERIC_READ, OPEN_EXISTING);
      size_ = node.properties.get(WPD_OBJECT_SIZE, VT_UI8).uhVal.QuadPart;
    }
    size_ = std::min(size_, faultNumber("cut", size_));
  }

  HRESULT Read(void* buffer, ULONG asked, ULONG* read) override {
    return request(kRead | kOwnStream, [&] {
      DWORD count = std::min<ULONGLONG>(portion(asked), size_ - position_);
      if (file_) checkDisk(ReadFile(file_->handle, buffer, count, &count, nullptr));
      if (!file_) std::memcpy(buffer, bytes_.caub.pElems + position_, count);
      position_ += count;
      Hardware::bytesMoved += count;
      if (read) *read = count;
      return count < asked ? S_FALSE : S_OK;
    });
  }

  HRESULT Seek(LARGE_INTEGER offset, DWORD origin, ULARGE_INTEGER* position) override {
    return request(kRead | kOwnStream, [&] {
      needs(WPD_COMMAND_OBJECT_RESOURCES_SEEK);
      offset.QuadPart += origin == STREAM_SEEK_SET ? 0 : origin == STREAM_SEEK_CUR ? position_ : size_;
      require(origin <= STREAM_SEEK_END && static_cast<ULONGLONG>(offset.QuadPart) <= size_, E_INVALIDARG);
      if (file_) checkDisk(SetFilePointerEx(file_->handle, offset, nullptr, FILE_BEGIN));
      position_ = offset.QuadPart;
      if (position) position->QuadPart = position_;
      return S_OK;
    });
  }

 private:
  std::optional<File> file_;
  Value bytes_;
  ULONGLONG size_ = 0, position_ = 0;
};

class Upload : public Stream {
 public:
  // Puts the finished file in its place, and gives the object's id.
  using Place = std::function<std::wstring(const std::wstring& path)>;

  Upload(std::shared_ptr<Link> link, std::optional<ULONGLONG> size, Place place)
      : Stream(std::move(link)), size_(size), place_(std::move(place)) {
    require(size.value_or(0) <= freeSpace(), STG_E_MEDIUMFULL);
    file_.emplace(store().uploadPath(), GENERIC_WRITE, CREATE_ALWAYS);
  }

  ~Upload() override {
    if (!finished_) complain("An upload was released with neither Commit nor Revert");
    discard();
  }

  HRESULT Write(const void* buffer, ULONG offered, ULONG* written) override {
    return request(kWrite | kOwnStream, [&] {
      require(file_ && (!size_ || written_ + offered <= *size_), E_INVALIDARG);
      DWORD count = fault("stuck-writes") ? 0 : portion(offered);
      checkDisk(WriteFile(file_->handle, buffer, count, &count, nullptr));
      written_ += count;
      Hardware::bytesMoved += count;
      if (written) *written = count;
      return S_OK;
    });
  }

  HRESULT Commit(DWORD) override {
    return request(kWrite | kOwnStream, [&] {
      require(file_ && written_ == size_.value_or(written_), E_INVALIDARG);
      file_.reset();
      id_ = place_(store().uploadPath());
      return finish(), S_OK;
    });
  }

  HRESULT Revert() override {
    discard();
    return Hardware::unplugged ? kUnplugged : S_OK;
  }

 private:
  void discard() {
    file_.reset();
    if (!finished_) DeleteFileW(store().uploadPath().c_str());
    finish();
  }

  const std::optional<ULONGLONG> size_;
  const Place place_;
  std::optional<File> file_;
  ULONGLONG written_ = 0;
};

template <class Class>
HRESULT giveStream(IStream** out, DWORD* optimalSize, ComPtr<Class> stream, LPWSTR* cookie = nullptr) {
  if (optimalSize) *optimalSize = fault("no-optimal-size") ? 0 : kOptimalSize;
  if (cookie) *cookie = handOut(L"creation cookie");
  return give(out, stream);
}
