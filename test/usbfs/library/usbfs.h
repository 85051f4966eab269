#pragma once

// Opens the lab's one device, as open() would.
int openNode();
