import { EyeOff, Flag, Unlink } from "lucide-react";
import { Outlet } from "react-router";
import { ApiError } from "@/api";
import { RunTabs } from "@/app/run";
import { Empty, Loaded, Notice, Page, Time } from "@/components";
import { useResult } from "../result/api";
import { Downloads } from "../result/Downloads";
import { versionsText } from "../result/wording";
import "../result/result.css";

/** The frame of a result for someone who holds a link to it. */
export default function SharedLayout() {
  const query = useResult();
  if (query.error instanceof ApiError && query.error.status === 404) {
    return (
      <Page narrow title="This link does not work">
        <Empty icon={Unlink} title="It may have expired or been revoked">
          Check that you have the whole address, or ask whoever sent it for a new one.
        </Empty>
      </Page>
    );
  }
  return (
    <Loaded query={query}>
      {(result) => (
        <Page
          title={result.title}
          subtitle={
            <>
              Shared with you, read-only · {versionsText(result.version_names)}
              {result.expires_at && (
                <>
                  {" · link expires "}
                  <Time value={result.expires_at} />
                </>
              )}
            </>
          }
          actions={<Downloads result={result} />}
        >
          {result.final && (
            <Notice icon={Flag}>
              <strong>This is the final allocation.</strong>
            </Notice>
          )}
          {result.names_hidden && (
            <Notice tone="neutral" icon={EyeOff}>
              Names are hidden. The numbers that stand for them were drawn by lot, and match no list or
              student number.
            </Notice>
          )}
          <RunTabs />
          <Outlet />
        </Page>
      )}
    </Loaded>
  );
}
