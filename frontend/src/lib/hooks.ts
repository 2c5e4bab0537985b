import { useCallback, useEffect, useState } from "react";
import { useNavigate, useSearchParams } from "react-router";

/** The value, once it has stopped changing. */
export function useDebounced<T>(value: T, delay = 250): T {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), delay);
    return () => clearTimeout(timer);
  }, [value, delay]);
  return settled;
}

/** Change several query parameters at once; null or "" removes one. Calls in one event add up. */
export function useSetParams() {
  const navigate = useNavigate();
  return useCallback(
    (changes: Record<string, string | null>) => {
      const params = new URLSearchParams(location.search);
      for (const [key, value] of Object.entries(changes)) {
        if (value) params.set(key, value);
        else params.delete(key);
      }
      void navigate(
        { pathname: location.pathname, search: params.toString() },
        { replace: true, preventScrollReset: true },
      );
    },
    [navigate],
  );
}

/** Like useState, kept in the URL's query. */
export function useParam<T extends string = string>(
  key: string,
  fallback: NoInfer<T> = "" as T,
): [T, (value: T | null) => void] {
  const [params] = useSearchParams();
  const setParams = useSetParams();
  const set = useCallback(
    (value: T | null) => setParams({ [key]: value === fallback ? null : value }),
    [key, fallback, setParams],
  );
  return [(params.get(key) as T | null) ?? fallback, set];
}

/** A ref, and the width of its element in pixels: draw pictures at their true size, so text stays legible. */
export function useWidth<E extends Element = HTMLDivElement>(initial = 640) {
  const [width, setWidth] = useState(initial);
  const ref = useCallback((element: E | null) => {
    if (!element) return;
    const observer = new ResizeObserver(([entry]) => {
      if (entry.contentRect.width) setWidth(Math.floor(entry.contentRect.width));
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return [ref, width] as const;
}

export function useTitle(title: string | undefined) {
  useEffect(() => {
    if (!title) return;
    document.title = `${title} · RobustPop`;
    return () => {
      document.title = "RobustPop";
    };
  }, [title]);
}
