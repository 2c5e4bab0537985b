import { EyeOff, Flag, Unlink } from "lucide-react";
import type { ReactNode } from "react";
import { ApiError, type Result } from "@/api";
import { Empty, Notice, Page, Time } from "@/components";
import "../result/result.css";

interface Props {
  shared: Pick<Result, "title" | "expires_at" | "final" | "names_hidden">;
  about: string;
  actions: ReactNode;
  children: ReactNode;
}

/** The page around whatever a link opens. */
export function SharedPage({ shared, about, actions, children }: Props) {
  return (
    <Page
      title={shared.title}
      subtitle={
        <>
          Shared with you, read-only · {about}
          {shared.expires_at && (
            <>
              {" · link expires "}
              <Time value={shared.expires_at} />
            </>
          )}
        </>
      }
      actions={actions}
    >
      {shared.final && (
        <Notice icon={Flag}>
          <strong>This is the final allocation.</strong>
        </Notice>
      )}
      {shared.names_hidden && <HiddenNames />}
      {children}
    </Page>
  );
}

export function HiddenNames() {
  return (
    <Notice tone="neutral" icon={EyeOff}>
      Names are hidden. The numbers that stand for them were drawn by lot, and match no list or student
      number.
    </Notice>
  );
}

export function isDeadLink(error: unknown): boolean {
  return error instanceof ApiError && error.status === 404;
}

export function DeadLink() {
  return (
    <Page narrow title="This link does not work">
      <Empty icon={Unlink} title="It may have expired or been revoked">
        Check that you have the whole address, or ask whoever sent it for a new one.
      </Empty>
    </Page>
  );
}
