// Moves file data straight between a stream and a Node Buffer, in pieces of the device's optimal size.
#pragma once
#include <algorithm>
#include <utility>

#include "call.h"

// Replies with the number of bytes moved, and with S_FALSE if the stream would move no more.
template <class Move>
HRESULT moveChunk(Call& call, Move move) {
  // On a slow link a chunk is cut short, so that progress shows.
  constexpr ULONGLONG kMillisecondsForChunk = 200;
  const bool followsWhole = std::exchange(call.lastChunkWasWhole, false);
  const auto stream = call.target<IStream>();
  const ULONG piece = call.in.number();
  // A chunk that was queued behind another is void unless that one was moved whole.
  const bool wasQueued = call.in.number() != 0;
  if (wasQueued && !followsWhole) return E_ABORT;
  const ULONGLONG deadline = GetTickCount64() + kMillisecondsForChunk;
  ULONG total = 0, moved = 0;
  do {
    const ULONG asked = std::min<ULONG>(piece, call.chunk.size - total);
    moved = 0;
    // S_FALSE may come with data, and with more to follow: only zero bytes mean the end.
    check(move(stream.Get(), call.chunk.bytes + total, asked, &moved));
    if (moved > asked) return E_UNEXPECTED;
    total += moved;
  } while (moved > 0 && total < call.chunk.size && GetTickCount64() < deadline && !call.cancellation.requested());
  call.out.number(total);
  call.lastChunkWasWhole = total == call.chunk.size;
  return moved > 0 ? S_OK : S_FALSE;
}

inline HRESULT readChunk(Call& call) { return moveChunk(call, std::mem_fn(&IStream::Read)); }
inline HRESULT writeChunk(Call& call) { return moveChunk(call, std::mem_fn(&IStream::Write)); }
