// Moves file data straight between a stream and a Node Buffer, in pieces of the device's optimal size.
#pragma once
#include <algorithm>

#include "call.h"

// Replies with the number of bytes moved, and with S_FALSE if the stream would move no more.
template <class Move>
HRESULT moveChunk(Call& call, Move move) {
  // On a slow link a chunk is cut short, so that progress shows.
  constexpr ULONGLONG kMillisecondsForChunk = 200;
  const auto stream = call.target<IStream>();
  const ULONG piece = call.in.number();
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
  return moved > 0 ? S_OK : S_FALSE;
}

inline HRESULT readChunk(Call& call) { return moveChunk(call, std::mem_fn(&IStream::Read)); }
inline HRESULT writeChunk(Call& call) { return moveChunk(call, std::mem_fn(&IStream::Write)); }
