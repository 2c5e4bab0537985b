import { keepPreviousData } from "@tanstack/react-query";
import { Trash2 } from "lucide-react";
import { useState } from "react";
import { api, useAction, useApi, type Comment, type Paged, type Run } from "@/api";
import { Button, Card, ErrorNotice, Field, FormDialog, IconButton, Loaded, Pager, Time } from "@/components";

const PAGE_SIZE = 20;

export function Comments({ run }: { run: Run }) {
  const path = `runs/${run.id}/comments/`;
  const [page, setPage] = useState(1);
  const [text, setText] = useState("");
  const [doomed, setDoomed] = useState<Comment | null>(null);
  const query = useApi<Paged<Comment>>(
    path,
    { page, page_size: PAGE_SIZE },
    { placeholderData: keepPreviousData },
  );
  const lastPage = (change: number) =>
    Math.max(1, Math.ceil(((query.data?.count ?? 0) + change) / PAGE_SIZE));
  const add = useAction(() => api.post(path, { text }), {
    refreshes: [path],
    onSuccess: () => {
      setText("");
      setPage(lastPage(1));
    },
  });
  const remove = useAction((comment: Comment) => api.delete(`comments/${comment.id}/`), {
    refreshes: [path],
    onSuccess: () => {
      setDoomed(null);
      setPage(Math.min(page, lastPage(-1)));
    },
  });

  return (
    <Card id="comments" title="Comments" description="For your team only: a shared link never shows them.">
      <Loaded query={query}>
        {({ count, results }) =>
          count === 0 ? (
            <p className="muted">No comments yet.</p>
          ) : (
            <>
              <ol className="plain-list stack">
                {results.map((comment) => (
                  <li key={comment.id} className="result-comment">
                    <div className="grow">
                      <strong>{comment.author}</strong>{" "}
                      <span className="muted small">
                        <Time value={comment.created_at} />
                      </span>
                      <p dir="auto">{comment.text}</p>
                    </div>
                    {comment.can_delete && (
                      <IconButton
                        icon={Trash2}
                        label="Delete this comment"
                        onClick={() => setDoomed(comment)}
                      />
                    )}
                  </li>
                ))}
              </ol>
              <Pager page={page} pageSize={PAGE_SIZE} count={count} onPage={setPage} />
            </>
          )
        }
      </Loaded>
      {run.can_edit && (
        <form
          className="stack tight no-print"
          onSubmit={(event) => {
            event.preventDefault();
            add.mutate();
          }}
        >
          <Field label="Add a comment">
            <textarea rows={2} value={text} onChange={({ target }) => setText(target.value)} />
          </Field>
          <ErrorNotice error={add.error} />
          <div className="row end">
            <Button type="submit" busy={add.isPending} disabled={!text.trim()}>
              Post comment
            </Button>
          </div>
        </form>
      )}
      {doomed && (
        <FormDialog
          danger
          title="Delete this comment?"
          submitLabel="Delete"
          onSubmit={() => remove.mutate(doomed)}
          onClose={() => setDoomed(null)}
          busy={remove.isPending}
          error={remove.error}
        >
          <p>It cannot be brought back.</p>
        </FormDialog>
      )}
    </Card>
  );
}
