// Finds the brick that draws a place.
//
// Positions are in view widths from the view's centre, where float32 is finest. On each level, cells are counted
// from the lattice point nearest to that centre, and a brick's anchor is that point in the brick's own cells.

uniform highp isampler2D uNodes;
uniform highp isampler2D uChildren;
uniform highp usampler3D uMasks;
uniform ivec3 uBrickShift;
uniform ivec3 uRootAnchor;
uniform ivec3 uRootCells;
// Per level: the view's centre in cells from its lattice point, and cells in a view width.
uniform vec3 uFraction[LEVELS];
uniform vec3 uCellsPerUnit[LEVELS];

struct Node {
  ivec3 anchor;
  int level;
  int flags;
  int valueSlot;
  // Or, without USE_MASK, the state of every cell.
  int maskSlot;
  int parent;
  int firstChild;
};

// A box of cells that one brick draws, or none.
struct Region {
  bool drawn;
  Node owner;
  // The owner's cell at the place that was asked for.
  ivec3 cell;
  // The box, counted from the lattice point of this level.
  int level;
  ivec3 low;
  ivec3 high;
};

ivec2 tablePlace(int entry) {
  return ivec2(entry & (TABLE_WIDTH - 1), entry >> TABLE_SHIFT);
}

Node nodeAt(int index) {
  ivec4 head = texelFetch(uNodes, tablePlace(2 * index), 0);
  ivec4 links = texelFetch(uNodes, tablePlace(2 * index + 1), 0);
  return Node(head.xyz, head.w >> 8, head.w & 255, links.x, links.y, links.z, links.w);
}

ivec3 slotPlace(int slot) {
  return ivec3(slot & 1023, (slot >> 10) & 1023, slot >> 20);
}

ivec3 latticeCell(int level, vec3 position) {
  return ivec3(floor(uFraction[level] + position * uCellsPerUnit[level]));
}

// The child mask is read by index and never filtered, so a hole has the finer level's exact shape.
int stateOf(Node node, ivec3 cell, out ivec3 low, out ivec3 high) {
  low = ivec3(0);
  high = ivec3(1) << uBrickShift;
  int state = node.maskSlot;
  if ((node.flags & USE_MASK) != 0) {
    ivec4 entry = ivec4(texelFetch(uMasks, (slotPlace(node.maskSlot) << uBrickShift) + cell, 0));
    low = entry.yzw & 15;
    high = (entry.yzw >> 4) + 1;
    state = entry.x;
  }
  return state;
}

int childAt(int first, ivec3 place, ivec3 grid) {
  return texelFetch(uChildren, tablePlace(first + (place.z * grid.y + place.y) * grid.x + place.x), 0).x;
}

// `index` is the brick to start from, or -1. The last answer is usually the next one, or close to it in the tree.
// Only a brick with the `needed` flag counts as drawn.
Region locate(vec3 position, inout int index, int needed) {
  ivec3 lastCell = (ivec3(1) << uBrickShift) - 1;
  Region region;
  region.drawn = false;
  Node node;
  ivec3 cell, low, high;
  int state = ABSENT;
#ifdef SHARED_CELLS
  // Any coarser level may be the one that draws, so none can be passed over.
  index = -1;
#endif

  while (index >= 0) {
    node = nodeAt(index);
    cell = node.anchor + latticeCell(node.level, position);
    if ((cell & lastCell) == cell) state = stateOf(node, cell, low, high);
    if (state != ABSENT) break;
    index = node.parent;
  }

  if (index < 0) {
    cell = clamp(uRootAnchor + latticeCell(0, position), ivec3(0), uRootCells - 1);
    index = childAt(0, cell >> uBrickShift, (uRootCells + lastCell) >> uBrickShift);
    if (index < 0) {
      region.level = 0;
      region.low = (cell & ~lastCell) - uRootAnchor;
      region.high = region.low + lastCell + 1;
      return region;
    }
    node = nodeAt(index);
    cell &= lastCell;
    state = stateOf(node, cell, low, high);
  }

  while ((state == COVERED || state == SHARED) && (node.flags & DESCEND) != 0) {
#ifdef SHARED_CELLS
    if (state == SHARED) {
      region.drawn = (node.flags & needed) != 0;
      region.owner = node;
      region.cell = cell;
    }
#endif
    int level = node.level + 1;
    ivec3 ratio = ivec3(uCellsPerUnit[level] / uCellsPerUnit[node.level] + 0.5);
    ivec3 anchor = node.anchor * ratio + ivec3(round(uFraction[node.level] * vec3(ratio) - uFraction[level]));
    // Rounding must not lead out of the covered cell.
    ivec3 fine = clamp(anchor + latticeCell(level, position), cell * ratio, (cell + 1) * ratio - 1);
    int child = childAt(node.firstChild, fine >> uBrickShift, ratio);
    state = ABSENT;
    if (child >= 0) {
      node = nodeAt(child);
      cell = fine & lastCell;
      state = stateOf(node, cell, low, high);
    }
    if (state == ABSENT) {
      region.level = level;
      region.low = fine - anchor;
      region.high = region.low + 1;
      return region;
    }
    index = child;
  }

  region.drawn = state <= SHARED && (node.flags & needed) != 0;
#if defined(EXACT_CELLS) || defined(CURVED)
  if (region.drawn) {
    low = cell;
    high = cell + 1;
  }
#endif
  region.owner = node;
  region.cell = cell;
  region.level = node.level;
  region.low = low - node.anchor;
  region.high = high - node.anchor;
  return region;
}
