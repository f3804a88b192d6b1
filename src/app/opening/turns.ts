let [given, newest] = [0, 0];

/** The place of a drop, a link or a call in the order in which the user gave them. Some take longer than others to make out. */
export interface Turn {
  /** Puts it in the place of all earlier ones. False if a later one has done so first. */
  claim(): boolean;
  isOver(): boolean;
}

export function takeTurn(): Turn {
  const place = ++given;
  return {
    claim() {
      newest = Math.max(newest, place);
      return newest === place;
    },
    isOver: () => newest > place,
  };
}
